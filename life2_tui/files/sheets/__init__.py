"""The cells of workbooks: one module for each kind, loaded when it is first needed."""
