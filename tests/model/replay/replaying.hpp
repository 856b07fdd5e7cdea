#pragma once

#include <catch2/catch.hpp>

#include "fieldlens/model/replay/replay.hpp"
#include "support/analysis.hpp"

namespace fieldlens::test {

inline Report replayed(ByteView capture, const SessionOptions& options = {},
                       Observer* plot = nullptr) {
  const Analysis analysis(capture, options);
  const Catalog catalog;
  model::Replay replay(analysis.report(), catalog, plot);
  analysis.review(replay);
  return replay.finish();
}

inline Strings divergences_in(const Report& report) {
  Strings titles;
  for (const Finding& finding : report.findings) {
    if (finding.code == "drive.model_divergence") {
      titles.push_back(finding.title);
    }
  }
  return titles;
}

}  // namespace fieldlens::test
