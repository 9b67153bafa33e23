"""list_tests.py MODULE...: the names that unittest runs one by one, as a CMake list."""
import sys
import unittest


def names_in(suite):
    for test in suite:
        if isinstance(test, unittest.TestSuite):
            yield from names_in(test)
        elif "setUpClass" in vars(type(test)):  # too slow to repeat for each test
            yield test.id().rpartition(".")[0]
        else:
            yield test.id()


sys.path.insert(0, ".")
names = []
for module in sys.argv[1:]:
    loader = unittest.TestLoader()
    found = list(names_in(loader.loadTestsFromName(module)))
    names += [module] if loader.errors else found  # which then fails, and shows why
print(";".join(dict.fromkeys(names)), end="")
