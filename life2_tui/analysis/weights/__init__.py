"""The fourth stage: how often each run happens, and what joining the runs adds."""
