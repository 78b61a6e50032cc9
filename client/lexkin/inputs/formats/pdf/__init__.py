"""PDF: from the places of its words on the page to paragraphs in reading order."""
