#!/usr/bin/env python
from mpeweb.cli import main

if __name__ == "__main__":
    main()
