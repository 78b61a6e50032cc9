from lexkin.cli import main

main()
