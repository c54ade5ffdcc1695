# `make docs` builds site/, which opens from disk and makes no request.
site_name: pricenet
site_description: Sticky prices, supply chains and inflation
strict: true
use_directory_urls: false
exclude_docs: hooks/
watch: [README.md, config/README.md, src]

nav:
  - Home: index.md
  - Tutorials:
      - tutorials/tariff.md
      - tutorials/forecast.md
      - tutorials/episode.md
  - How-to:
      - install.md
      - config.md
      - economies.md
      - imports.md
      - observables.md
      - estimation.md
      - specifications.md
      - analysis.md
      - forecasts.md
      - episodes.md
      - cluster.md
      - extending.md
  - Models:
      - models/dsge.md
      - models/calvo.md
      - models/welfare.md
      - models/cascades.md
      - models/formation.md
      - evidence.md
      - projections.md
  - Reference:
      - reference/api.md
      - reference/config.md
      - results.md
      - files.md
      - data.md
      - scorecard.md
      - benchmarks.md

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: readthedocs
  highlightjs: false  # it would come from the network
  navigation_depth: 3
extra_css: [site.css]

hooks:
  - docs/hooks/pages.py
  - docs/hooks/equations.py
  - docs/hooks/api_reference.py
  - docs/hooks/config_reference.py

# There is no search: browsers do not let a page that is opened from disk load its index.
plugins:
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            members_order: source
            filters: ["!^_"]
            merge_init_into_class: true
            separate_signature: true
            show_signature_annotations: true
            signature_crossrefs: true
            line_length: 80
            docstring_section_style: list
            docstring_options: {returns_multiple_items: false}

markdown_extensions:
  - sane_lists
  - pymdownx.highlight: {noclasses: true, pygments_style: default}
  - pymdownx.superfences
  - pymdownx.arithmatex: {generic: true}
  - toc: {permalink: true, toc_depth: 3}
