from redalloc.cli.main import main

main()
