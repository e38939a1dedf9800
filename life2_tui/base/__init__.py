"""What every layer uses: values, errors, units, caveats, text, and writing a file safely."""
