"""Generic readers: file formats, numerals and dates. They know no publisher and no economics."""
