format: jb-book
root: book/index
parts:
  - caption: The papers
    numbered: 1
    chapters:
      - file: book/discounted-decay
        sections:
          - file: book/discounted-decay-audit
      - file: book/trade-credit
        sections:
          - file: book/trade-credit-audit
      - file: book/partial-backlog
        sections:
          - file: book/partial-backlog-audit
      - file: book/falling-price
        sections:
          - file: book/falling-price-audit
      - file: book/markdown
        sections:
          - file: book/markdown-audit
  - caption: The findings
    chapters:
      - file: book/errata
      - file: book/ledger
      - file: book/method
  - caption: Use it
    chapters:
      - file: book/own-items
      - file: book/own-model
      - file: book/check-a-paper
      - file: book/recipes
      - file: book/family-tree
  - caption: Look up
    chapters:
      - file: book/reference
      - file: book/commands
      - file: book/speed
      - file: book/about
      - file: book/changes
      - file: book/contributing
      - file: book/bibliography
