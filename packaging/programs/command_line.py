from minquota.__main__ import main

main()
