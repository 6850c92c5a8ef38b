"""What every drawing needs: colours, lettering, shapes and the files it is saved to."""
