format: jb-book
root: book/index
parts:
  - caption: The papers
    numbered: 1
    chapters:
      - file: book/discounted-decay
      - file: book/trade-credit
      - file: book/partial-backlog
      - file: book/falling-price
      - file: book/markdown
  - caption: The findings
    chapters:
      - file: book/errata
      - file: book/ledger
      - file: book/method
  - caption: Use it
    chapters:
      - file: book/own-items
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
