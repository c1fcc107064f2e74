"""`lifetest run`: a client of the service, which learns the analyses from its contract."""
