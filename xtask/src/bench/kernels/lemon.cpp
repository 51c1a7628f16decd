// Times LEMON on one DIMACS file, and prints the optimum and the processor seconds spent solving.
//
//   lemon simplex|scaling|matching|join FILE TIME_LIMIT
//
// It prints "timeout" if solving takes longer than TIME_LIMIT seconds.

#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <stdexcept>
#include <string>
#include <vector>

// LEMON's maps copy values that they have yet to set, and inlining reports that against this file.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <lemon/cost_scaling.h>
#include <lemon/matching.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

namespace {

using Number = long long;
using Digraph = lemon::SmartDigraph;
using Graph = lemon::SmartGraph;

struct Link {
  int from = 0, to = 0;
  Number lower = 0, capacity = 0, cost = 0;
};

struct Input {
  // A node's supply, or 1 for a terminal of a T-join.
  std::vector<Number> demands;
  std::vector<Link> links;
};

Input read(const char* path) {
  std::ifstream file(path);
  Input input;
  std::string kind;
  for (char tag; file >> tag;) {
    std::size_t node = 0, count = 0;
    Link link;
    if (tag == 'p' && file >> kind >> node >> count) {
      input.demands.resize(node);
    } else if (tag == 'n' && file >> node) {
      file >> input.demands.at(node - 1);
    } else if (tag == 't' && file >> node) {
      input.demands.at(node - 1) = 1;
    } else if (file >> link.from >> link.to && (tag == 'e' || file >> link.lower >> link.capacity) &&
               file >> link.cost) {
      --link.from;
      --link.to;
      input.links.push_back(link);
    }
  }
  if (!file.eof()) throw std::runtime_error("cannot read the input");
  return input;
}

void give_up(int) { _exit(write(STDOUT_FILENO, "timeout\n", 8) == 8 ? 0 : 1); }

class Stopwatch {
 public:
  explicit Stopwatch(int limit) : limit_(limit) {}

  void start() {
    itimerval timer{};
    timer.it_value.tv_sec = limit_;
    std::signal(SIGVTALRM, give_up);
    setitimer(ITIMER_VIRTUAL, &timer, nullptr);
    started_ = std::clock();
  }

  void report(Number optimum) const {
    const double seconds = static_cast<double>(std::clock() - started_) / CLOCKS_PER_SEC;
    std::signal(SIGVTALRM, SIG_IGN);
    std::printf("%lld %.6f\n", optimum, seconds);
  }

 private:
  int limit_;
  std::clock_t started_ = 0;
};

template <typename Method>
void solve_flow(const Input& input, Stopwatch watch) {
  Digraph graph;
  Digraph::NodeMap<Number> supplies(graph);
  Digraph::ArcMap<Number> capacities(graph), costs(graph);
  for (Number supply : input.demands) supplies.set(graph.addNode(), supply);
  for (const Link& link : input.links) {
    if (link.lower != 0) throw std::runtime_error("lower bounds are not supported");
    const auto arc = graph.addArc(Digraph::nodeFromId(link.from), Digraph::nodeFromId(link.to));
    capacities.set(arc, link.capacity);
    costs.set(arc, link.cost);
  }
  watch.start();
  Method method(graph);
  method.supplyMap(supplies).upperMap(capacities).costMap(costs);
  if (method.run() != Method::OPTIMAL) throw std::runtime_error("no optimal flow");
  watch.report(method.totalCost());
}

// LEMON maximises, so the weights are the costs negated.
struct MatchingGraph {
  Graph graph;
  Graph::EdgeMap<Number> weights{graph};

  int add_node() { return Graph::id(graph.addNode()); }

  void add_edge(int a, int b, Number cost) {
    weights.set(graph.addEdge(Graph::nodeFromId(a), Graph::nodeFromId(b)), -cost);
  }

  void solve(const Stopwatch& watch) const {
    lemon::MaxWeightedPerfectMatching<Graph, Graph::EdgeMap<Number>> method(graph, weights);
    if (!method.run()) throw std::runtime_error("no perfect matching");
    watch.report(-method.matchingWeight());
  }
};

void solve_matching(const Input& input, Stopwatch watch) {
  MatchingGraph matching;
  for (std::size_t node = 0; node < input.demands.size(); ++node) matching.add_node();
  for (const Link& link : input.links) matching.add_edge(link.from, link.to, link.cost);
  watch.start();
  matching.solve(watch);
}

// LEMON has no T-join, so each edge end becomes a vertex, and the ends at a node that stay out of the join pair up in
// a free clique. A node with many edges is split into a chain of cliques, which keeps the graph linear in size.
void solve_join(const Input& input, Stopwatch watch) {
  constexpr std::size_t kLargestClique = 8;
  watch.start();
  MatchingGraph matching;
  std::vector<std::vector<int>> cliques(input.demands.size());
  const auto enter = [&](std::vector<int>& clique) {
    const int vertex = matching.add_node();
    for (int other : clique) matching.add_edge(other, vertex, 0);
    clique.push_back(vertex);
    return vertex;
  };
  const auto end_at = [&](int node) {
    auto& clique = cliques[node];
    if (clique.size() + 1 == kLargestClique) {
      const int exit = enter(clique);
      clique.clear();
      matching.add_edge(exit, enter(clique), 0);
    }
    return enter(clique);
  };
  for (const Link& link : input.links) {
    const int first = end_at(link.from);
    matching.add_edge(first, end_at(link.to), link.cost);
  }
  for (std::size_t node = 0; node < cliques.size(); ++node) {
    if (static_cast<Number>(cliques[node].size() % 2) != input.demands[node]) enter(cliques[node]);
  }
  matching.solve(watch);
}

}  // namespace

int main(int count, char** arguments) try {
  if (count != 4) throw std::runtime_error("usage: lemon simplex|scaling|matching|join FILE TIME_LIMIT");
  const std::string method = arguments[1];
  const Input input = read(arguments[2]);
  const Stopwatch watch(std::stoi(arguments[3]));
  if (method == "simplex") {
    solve_flow<lemon::NetworkSimplex<Digraph, Number>>(input, watch);
  } else if (method == "scaling") {
    solve_flow<lemon::CostScaling<Digraph, Number>>(input, watch);
  } else if (method == "matching") {
    solve_matching(input, watch);
  } else if (method == "join") {
    solve_join(input, watch);
  } else {
    throw std::runtime_error("unknown method " + method);
  }
  return EXIT_SUCCESS;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return EXIT_FAILURE;
}
