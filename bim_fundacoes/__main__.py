"""`python -m bim_fundacoes` is the `bim-fundacoes` command."""

from bim_fundacoes.cli import main

if __name__ == "__main__":
    main()
