"""One module for each format of load files. `files/loads.py` lists them."""
