#include <fieldlens/session/session.hpp>
#include <fstream>
#include <iostream>
#include <iterator>

int main(int argc, char** argv) {
  std::ifstream file(argc == 2 ? argv[1] : "", std::ios::binary);
  if (!file) {
    std::cerr << "usage: triage CAPTURE (fieldlens " << fieldlens::version() << ")\n";
    return 2;
  }
  const fieldlens::Bytes capture(std::istreambuf_iterator<char>(file), {});
  const fieldlens::Result<fieldlens::Report> report = fieldlens::analyze(capture);
  if (!report) {
    std::cerr << report.error().message << '\n';
    return 2;
  }
  std::cout << report->verdict.text << '\n';
  for (const fieldlens::RankedFinding& finding : report->findings) {
    std::cout << finding.code << ": " << finding.title << '\n';
  }
}
