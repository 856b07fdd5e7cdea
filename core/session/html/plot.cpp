#include "fieldlens/session/html/plot.hpp"

#include <cmath>

#include "fieldlens/session/html/markup.hpp"

namespace fieldlens::html {
namespace {

constexpr double plot_left = 120;
constexpr double plot_width = 780;
constexpr double band_height = 22;
constexpr double curve_height = 90;
constexpr double lane_gap = 8;

struct Band {
  Moment from;
  std::string_view label;
  std::string_view tone;
};

/// Lanes from top to bottom, on one axis of time or, without time stamps, of frames.
class Plot {
 public:
  explicit Plot(const CaptureReport& capture)
      : timed_(capture.duration > Duration::zero()),
        extent_(timed_ ? seconds(*capture.duration) : static_cast<double>(capture.frames)) {}

  void add_mark(Moment at, std::size_t number, Severity severity) {
    body_ += fmt::format(
        R"(<a href="#finding-{0}"><text x="{1:.1f}" y="12" class="mark {2}">▼{0}</text></a>)",
        number, x_of(at) - 5, to_string(severity));
  }

  void add_bands(std::string_view name, const std::vector<Band>& bands) {
    constexpr double letter_width = 6.5;
    if (bands.empty()) {
      return;
    }
    add_name(name, 15);
    double drawn_to = 0;
    for (std::size_t i = 0; i < bands.size(); ++i) {
      const double from = x_of(bands[i].from);
      const double to = i + 1 < bands.size() ? x_of(bands[i + 1].from) : plot_left + plot_width;
      // Bands narrower than a pixel would only pile up, but a fault must show.
      if (to < drawn_to + (bands[i].tone == "bad" ? 0.1 : 0.5)) {
        continue;
      }
      drawn_to = to;
      const std::string label = escaped(bands[i].label);
      body_ += fmt::format(
          R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="{}" class="{}"><title>{}, from frame {}</title></rect>)",
          from, top_, std::max(to - from, 1.0), band_height, bands[i].tone, label,
          bands[i].from.frame);
      if (to - from > letter_width * static_cast<double>(bands[i].label.size()) + 8) {
        body_ += fmt::format(R"(<text x="{:.1f}" y="{}">{}</text>)", from + 4, top_ + 15, label);
      }
    }
    top_ += band_height + lane_gap;
  }

  /// The traces share a scale. The first is dashed if there are two.
  void add_curves(const std::vector<const Traces::Trace*>& traces) {
    std::vector<std::vector<Traces::Point>> curves;
    double least = 0;
    double greatest = 0;
    for (const Traces::Trace* trace : traces) {
      for (const Traces::Point& point : curves.emplace_back(trace->all_points())) {
        least = std::min(least, point.value);
        greatest = std::max(greatest, point.value);
      }
    }
    body_ += fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}" class="field"/>)", plot_left,
                         top_, plot_width, curve_height);
    for (std::size_t i = 0; i < traces.size(); ++i) {
      const bool dashed = traces.size() > 1 && i == 0;
      add_name((dashed ? "┄ " : "") + traces[i]->quantity.name, 40 + 14 * static_cast<double>(i));
      body_ += fmt::format(R"(<path class="{}" d="{}"/>)", dashed ? "dashed" : "solid",
                           steps(curves[i], least, greatest));
    }
    const auto add_limit = [&](double value, double y) {
      body_ += fmt::format(R"(<text x="{}" y="{}" class="end faint">{:.6g} {}</text>)",
                           plot_left - 4, top_ + y, value, escaped(traces.front()->quantity.unit));
    };
    add_limit(greatest, 10);
    add_limit(least, curve_height);
    top_ += curve_height + lane_gap;
  }

  std::string svg(std::string_view label) const {
    if (top_ == first_lane) {
      return {};
    }
    return fmt::format(
        R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{} over time">{}{}</svg>)",
        plot_left + plot_width + 20, top_ + 14, escaped(label), body_, ruler());
  }

 private:
  static constexpr double first_lane = 18;

  double x_of(Moment at) const {
    const double place = timed_ ? seconds(at.time) : static_cast<double>(at.frame);
    return plot_left + plot_width * std::clamp(place / std::max(extent_, 1e-9), 0.0, 1.0);
  }

  void add_name(std::string_view name, double y) {
    body_ +=
        fmt::format(R"(<text y="{}">{}</text>)", top_ + y, escaped(fmt::format("{:.18}", name)));
  }

  /// One vertical stroke a pixel column, from its least to its greatest value.
  std::string steps(const std::vector<Traces::Point>& points, double least, double greatest) const {
    const auto y_of = [&](double value) {
      return top_ + curve_height - 3 -
             (curve_height - 6) * (value - least) / std::max(greatest - least, 1e-9);
    };
    std::string path;
    for (auto point = points.begin(); point != points.end();) {
      const double x = std::floor(x_of(point->at));
      const auto end = std::find_if(point + 1, points.end(),
                                    [&](auto& p) { return std::floor(x_of(p.at)) > x; });
      const auto [low, high] =
          std::minmax_element(point, end, [](auto& a, auto& b) { return a.value < b.value; });
      path +=
          path.empty() ? fmt::format("M{} {:.1f}", x, y_of(point->value)) : fmt::format("H{}", x);
      if (end - point > 1) {
        path += fmt::format("V{:.1f}V{:.1f}", y_of(low->value), y_of(high->value));
      }
      path += fmt::format("V{:.1f}", y_of(std::prev(end)->value));
      point = end;
    }
    return path + fmt::format("H{}", plot_left + plot_width);
  }

  std::string ruler() const {
    const double rough = std::max(extent_, 1e-9) / 8;
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    const double step = decade * (rough > 5 * decade ? 10 : (rough > 2 * decade ? 5 : 2));
    std::string ticks = fmt::format(R"(<text y="{}" class="faint">{}</text>)", top_ + 8,
                                    timed_ ? "seconds" : "frame");
    for (int tick = 0; tick * step <= extent_ && extent_ > 0; ++tick) {
      ticks += fmt::format(R"(<text x="{:.1f}" y="{}" class="middle faint">{:.10g}</text>)",
                           plot_left + plot_width * tick * step / extent_, top_ + 8, tick * step);
    }
    return ticks;
  }

  bool timed_;
  double extent_;
  double top_ = first_lane;
  std::string body_;
};

std::vector<Band> link_bands(const DeviceReport& device) {
  std::vector<Band> bands;
  for (const LinkChanged& change : device.link_states) {
    const std::string_view tone = change.state == LinkState::offline ? "bad" : "idle";
    bands.push_back(
        {change.at, change.label, change.state == LinkState::operational ? "good" : tone});
  }
  return bands;
}

std::vector<Band> drive_bands(const DriveReport& drive) {
  std::vector<Band> bands;
  for (const StateSpan& span : drive.states) {
    const std::string_view tone = is_faulted(span.state) ? "bad" : "idle";
    bands.push_back({span.during.from, span.label,
                     span.state == DriveState::operation_enabled ? "good" : tone});
  }
  return bands;
}

void add_signals(Plot& plot, const std::vector<const Traces::Trace*>& traces) {
  constexpr std::size_t most_other_signals = 3;
  std::vector<const Traces::Trace*> speeds;
  for (const Role role : {Role::speed_reference, Role::speed_actual}) {
    const auto found = std::find_if(traces.begin(), traces.end(),
                                    [&](auto* trace) { return trace->quantity.role == role; });
    if (found != traces.end() &&
        (speeds.empty() || speeds.front()->quantity.unit == (*found)->quantity.unit)) {
      speeds.push_back(*found);
    }
  }
  if (!speeds.empty()) {
    plot.add_curves(speeds);
  }
  std::size_t others = 0;
  for (const Traces::Trace* trace : traces) {
    if (trace->quantity.role == Role::none && trace->points.size() > 1 &&
        others++ < most_other_signals) {
      plot.add_curves({trace});
    }
  }
}

}  // namespace

std::string timeline(const Report& report, std::size_t device, const Traces& traces) {
  const DeviceReport& shown = report.devices[device];
  Plot plot(report.capture);
  for (std::size_t i = 0; i < report.findings.size(); ++i) {
    const RankedFinding& finding = report.findings[i];
    if (finding.subject == device && finding.key_evidence() != nullptr && !finding.cause) {
      plot.add_mark(finding.key_evidence()->at, i + 1, finding.severity);
    }
  }
  plot.add_bands("Link", link_bands(shown));
  if (shown.drive) {
    plot.add_bands("Drive", drive_bands(*shown.drive));
    add_signals(plot, traces.of(shown.id));
  }
  return plot.svg(shown.label);
}

}  // namespace fieldlens::html
