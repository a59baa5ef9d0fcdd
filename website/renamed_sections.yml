# Sections whose heading has changed since a release: page -> the old anchor -> today's anchor.

errata:
  where-a-paper-errs: how-to-read-a-finding
  where-we-can-t-tell-who-is-at-fault: how-to-read-a-finding
  what-we-can-t-explain: how-to-read-a-finding
  what-is-no-fault: how-to-read-a-finding
  where-our-scan-is-unclear: how-to-read-a-finding

reference:
  if-you-used-version-1-0-0: python-reference
