# What `make latest` and `make refresh` add to the config.
vintages: [paper, latest]
