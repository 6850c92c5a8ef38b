"""The accuracy of a map under the published standards."""
