// Times LEMON on a DIMACS minimum-cost flow problem: lemon FILE REPEATS
//
// Prints a line for each algorithm: its name, the optimal cost, and the seconds of each run().

#include <lemon/cost_scaling.h>
#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>

namespace {

using Graph = lemon::SmartDigraph;
using Flow = int;
using Cost = std::int64_t;

struct Problem {
  Graph graph;
  Graph::ArcMap<Flow> lower{graph};
  Graph::ArcMap<Flow> capacity{graph};
  Graph::ArcMap<Cost> cost{graph};
  Graph::NodeMap<Flow> supply{graph};
};

template <typename Algorithm>
void measure(const std::string& name, const Problem& problem, int repeats) {
  std::cout << name;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    Algorithm algorithm(problem.graph);
    // The lower bounds are all zero, and LEMON is quicker when it is given none.
    algorithm.upperMap(problem.capacity).costMap(problem.cost).supplyMap(problem.supply);
    const auto start = std::chrono::steady_clock::now();
    const auto status = algorithm.run();
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    if (status != Algorithm::OPTIMAL) {
      throw std::runtime_error(name + " found no optimum");
    }
    if (repeat == 0) {
      std::cout << ' ' << algorithm.totalCost();
    }
    std::cout << ' ' << elapsed.count();
  }
  std::cout << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc != 3) {
      throw std::runtime_error("usage: lemon FILE REPEATS");
    }
    std::ifstream file(argv[1]);
    if (!file) {
      throw std::runtime_error(std::string("cannot open ") + argv[1]);
    }
    const int repeats = std::stoi(argv[2]);
    Problem problem;
    lemon::readDimacsMin(file, problem.graph, problem.lower, problem.capacity, problem.cost,
                         problem.supply);
    measure<lemon::NetworkSimplex<Graph, Flow, Cost>>("network-simplex", problem, repeats);
    measure<lemon::CostScaling<Graph, Flow, Cost>>("cost-scaling", problem, repeats);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
