"""Run Sage's doctester on each file that a line of the input names, starting Sage only once.

The doctester forks for each file, so that no file sees what another did. Each report ends with a
line that holds ``END`` and the doctester's status.
"""

import sys

END = "status of the doctester:"

if __name__ == "__main__":
    import gc

    import doctest_environment  # noqa: F401

    # Many forks would each import it.
    import matplotlib.figure  # noqa: F401
    from sage.doctest.control import DocTestController, DocTestDefaults

    for line in sys.stdin:
        # A fork then has no old objects to collect, and so does not copy their memory.
        gc.freeze()
        gc.set_threshold(20_000)
        options = DocTestDefaults(
            force_lib=True, environment="doctest_environment", random_seed=0, timeout=900
        )
        status = DocTestController(options, [line.rstrip("\n")]).run()
        print(f"\n{END} {status}", flush=True)
