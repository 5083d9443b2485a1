"""What users type, save and read: units, tables, pages. Knows no antenna."""
