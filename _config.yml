title: Five lot-sizing papers, recomputed
author: The lotsize developers
copyright: "2026"
exclude_patterns: ["**.ipynb", ".*", "_build", my-notebooks]
bibtex_bibfiles: [book/references.bib]  # the extension adds each paper's citation.bib

execute:
  execute_notebooks: force  # a cache would hide a change to the solvers
  timeout: 300
  stderr_output: warn

parse:
  myst_enable_extensions: [dollarmath]

sphinx:
  local_extensions:
    lotsize_site: website
  config:
    # Listed in full, to leave out the default ones that name outside hosts.
    extensions:
      - myst_nb
      - jupyter_book
      - sphinx_external_toc
      - sphinx_book_theme
      - sphinx_copybutton
      - sphinx-mathjax-offline
      - sphinxcontrib.bibtex
      - sphinx.ext.autodoc
      - sphinx.ext.napoleon
      - lotsize_site
    include_patterns: ["book/*.md"]
    language: en
    myst_heading_anchors: 3
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    nb_render_markdown_format: myst
    nb_merge_streams: true
    nb_code_prompt_show: Show the solution in code
    nb_code_prompt_hide: Hide the code
    copybutton_prompt_text: '>>> |\.\.\. '  # copy an example's code without its prompts and outputs
    copybutton_prompt_is_regexp: true
    autodoc_typehints: none
    napoleon_use_ivar: true
    napoleon_attr_annotations: false
    napoleon_use_param: false
    napoleon_use_rtype: false
    toc_object_entries_show_parents: hide
    bibtex_default_style: plain
    html_static_path: [website/static]
    html_context: {default_mode: auto}
    html_copy_source: false
    html_use_index: false
    html_theme_options:
      logo: {text: lotsize}
      extra_footer: "<p>Text and figures: CC BY 4.0. Code: MIT.</p>"
      use_download_button: false
      back_to_top_button: false  # it would cover text
      use_fullscreen_button: false
      home_page_in_toc: true
      navbar_persistent: []
      pygments_light_style: a11y-high-contrast-light
      pygments_dark_style: a11y-high-contrast-dark
