"""The machinery of a conversation: questions, Talk, the Operator protocol and the runner."""
