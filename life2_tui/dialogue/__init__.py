"""The menus and questions, written once for every front end; recording and replay."""
