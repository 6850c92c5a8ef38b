from reservoir_gis.cli.main import main

main()
