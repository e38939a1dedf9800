"""Small data files that ship with the program. README.md beside them says where each is from."""
