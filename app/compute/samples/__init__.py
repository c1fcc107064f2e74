"""The one sample type, and how what users send is checked and packed into it."""
