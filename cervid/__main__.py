from cervid.cli.main import run

run()
