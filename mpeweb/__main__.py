from mpeweb.cli import main

main()
