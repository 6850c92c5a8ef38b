"""Private. Selecting features by place or by attribute, and the study of the index that finds them."""
