"""Times OR-Tools on a DIMACS minimum-cost flow problem.

Prints one line: the algorithm's name, the optimal cost, and the seconds of each solve().
"""

import argparse
import sys
import time
from pathlib import Path

from ortools.graph.python.min_cost_flow import SimpleMinCostFlow


def read(file: Path) -> SimpleMinCostFlow:
    """Load a problem whose lower bounds are all zero."""
    solver = SimpleMinCostFlow()
    with file.open(encoding="utf-8") as lines:
        for line in lines:
            match line.split():
                case ["a", tail, head, _, capacity, cost]:
                    solver.add_arc_with_capacity_and_unit_cost(
                        int(tail) - 1, int(head) - 1, int(capacity), int(cost)
                    )
                case ["n", node, supply]:
                    solver.set_node_supply(int(node) - 1, int(supply))
    return solver


def main() -> None:
    """Solve the problem repeatedly. Each solve() starts from nothing."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("repeats", type=int)
    arguments = parser.parse_args()
    solver = read(arguments.file)
    seconds: list[float] = []
    for _ in range(arguments.repeats):
        start = time.perf_counter()
        status = solver.solve()
        seconds.append(time.perf_counter() - start)
        if status != SimpleMinCostFlow.Status.OPTIMAL:
            sys.exit(f"no optimum: {status}")
    print("cost-scaling", solver.optimal_cost(), *seconds)


if __name__ == "__main__":
    main()
