// SPDX-License-Identifier: GPL-2.0-only

#include "io/csv.h"
#include "io/report/page.h"
#include "io/report/row-styles.h"
#include "sweep-tables.h"

#include "ns3/delay-sched-sweep.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::delaysched
{

namespace
{

constexpr size_t MOST_PLOTS_PER_KEY = 12;
/// Three panels of this size fill the width of a paper's page with letters that stay readable.
constexpr size_t PANELS_PER_ROW = 3;
constexpr Point PANEL_SIZE{270, 220};
constexpr Point PLOT_SIZE{440, 260};
/// Values that differ by this factor get a logarithmic axis.
constexpr double LOGARITHMIC_SPAN = 50;

/// A column of results, and how a plot names it.
struct PlottedMeasure
{
    const char* column;
    const char* title;
    const char* axis;
};

constexpr PlottedMeasure UTILISATION{"utilisation",
                                     "Throughput",
                                     "utilisation (time on air / time)"};
constexpr PlottedMeasure PAYLOAD{"throughput_bps", "Payload", "delivered payload (b/s)"};
constexpr PlottedMeasure SCORE{"simulated_score", "Objective", "score (time on air / time)"};
constexpr PlottedMeasure LATENCY{"mean_delay_s", "Latency", "mean delay (s)"};

std::string
AxisLabelOf(const std::string& column)
{
    static const std::map<std::string, std::string> labels{
        {"scenario", "size of the network (links)"},
        {"packet_s", "packet (s)"},
        {"clock_error_s", "clock error (s)"},
        {"burst", "burst (packets)"},
        {"batch", "batch (packets)"},
        {"load", "offered load (time on air / time)"},
        {"modem.bit_rate", "bit rate (b/s)"},
        {"modem.payload_bytes", "payload (bytes)"}};
    static const std::map<std::string, std::set<std::string>> units{
        {" (m)", {"position", "side", "radius", "spacing", "range"}},
        {" (m/s)", {"speed", "motion"}},
        {" (s)",
         {"clock",
          "delay",
          "slot",
          "packet",
          "margin",
          "turnaround",
          "spread",
          "overhead",
          "loss_spell",
          "clock_error"}}};
    if (const auto label = labels.find(column); label != labels.end())
    {
        return label->second;
    }
    std::string label = Replaced(column,
                                 {{"uncertainty.", "uncertainty of "},
                                  {"actual.", "actual error of "},
                                  {".", " "},
                                  {"_", " "}});
    for (const auto& [unit, keys] : units)
    {
        label += keys.count(column.substr(column.find('.') + 1)) > 0 ? unit : "";
    }
    return label;
}

/// In metres, seconds or as a fraction. Nothing if the value is no number with a known unit.
std::optional<double>
NumberIn(const std::string& value)
{
    static const std::map<std::string, double> units{{"", 1},
                                                     {"m", 1},
                                                     {"km", 1e3},
                                                     {"cm", 1e-2},
                                                     {"mm", 1e-3},
                                                     {"m/s", 1},
                                                     {"%", 1e-2},
                                                     {"s", 1},
                                                     {"ms", 1e-3},
                                                     {"us", 1e-6},
                                                     {"ns", 1e-9},
                                                     {"min", 60},
                                                     {"h", 3600}};
    char* end = nullptr;
    const double number = std::strtod(value.c_str(), &end);
    const auto unit = units.find(Trimmed(end));
    return end == value.c_str() || unit == units.end() || !std::isfinite(number)
               ? std::nullopt
               : std::optional(number * unit->second);
}

/// The index of the name, which is added if it is new.
size_t
PlaceAmong(std::vector<std::string>& names, const std::string& name)
{
    const size_t place = std::find(names.begin(), names.end(), name) - names.begin();
    names.resize(std::max(names.size(), place + 1), name);
    return place;
}

/// Nothing but for a delay-aware sample with a baseline beside it.
std::optional<Estimate>
GainOverTheBest(const Samples& samples, const Sample& sample)
{
    const std::optional<Sample> best = samples.BestBaselineOf(sample);
    return best ? samples.GainOver(*best) : std::nullopt;
}

/// What a gain is the ratio of.
std::string
ComparedInWords(const Samples& samples)
{
    return samples.Compared() == PAYLOAD.column ? "throughput" : "score";
}

/// Whether relays, resends or the modem make the payload tell another story than the utilisation.
bool
PayloadDiffers(const Samples& samples)
{
    std::set<double> ratios;
    for (const Sample& sample : samples.All())
    {
        if (const double utilisation = sample.Of(UTILISATION.column).value().mean; utilisation > 0)
        {
            ratios.insert(sample.Of(PAYLOAD.column).value().mean / utilisation);
        }
    }
    return !ratios.empty() && *ratios.rbegin() > 1.02 * *ratios.begin();
}

/// The plots against one varied column.
class SweepPlots
{
  public:
    SweepPlots(const Samples& samples, std::string column, Point size)
        : m_samples(samples),
          m_column(std::move(column)),
          m_size(size)
    {
        std::set<double> numbers;
        for (const Sample& sample : samples.All())
        {
            PlaceAmong(m_macs, sample["mac"]);
            PlaceAmong(m_others, OthersOf(sample));
            PlaceAmong(m_values, sample[m_column]);
            if (const std::optional<double> number = NumberOf(sample))
            {
                numbers.insert(*number);
            }
        }
        m_others.resize(std::min(m_others.size(), MOST_PLOTS_PER_KEY));
        if (numbers.size() < m_values.size())
        {
            m_x = {m_column, 0, static_cast<double>(m_values.size()), m_values};
            return;
        }
        const double least = *numbers.begin();
        const double most = *numbers.rbegin();
        const double room = (most - least) / 20;
        const bool whole = std::all_of(numbers.begin(), numbers.end(), [](double number) {
            return number == std::floor(number);
        });
        m_x = least > 0 && most >= LOGARITHMIC_SPAN * least
                  ? Axis{AxisLabelOf(m_column), least / 1.3, most * 1.3, {}, false, true}
                  : Axis{AxisLabelOf(m_column), least - room, most + room, {}, whole};
    }

    /// One for each setting of the other columns, with a line per MAC, and all on one scale.
    std::vector<Figure> Of(const PlottedMeasure& measure) const
    {
        std::vector<Lines> plots(m_others.size(), Lines(m_macs.size()));
        double top = 0;
        ForEachDrawn([&](const Sample& sample, size_t other) {
            if (const std::optional<Estimate> estimate = sample.Of(measure.column))
            {
                plots[other][IndexIn(m_macs, sample["mac"])][XOf(sample)] = *estimate;
                top = std::max(top, estimate->mean + estimate->halfWidth);
            }
        });
        std::vector<Figure> figures;
        for (size_t other = 0; other < plots.size(); ++other)
        {
            figures.push_back(Draw(TitleOf(measure, m_others[other]),
                                   {measure.axis, 0, 1.1 * top},
                                   plots[other],
                                   m_macs,
                                   StylesOfRows(m_macs)));
        }
        return figures;
    }

    /// With a line for each setting of the other columns. None if there is nothing to compare.
    std::vector<Figure> OfGain() const
    {
        Lines lines(m_others.size());
        double bottom = 1;
        double top = 0;
        ForEachDrawn([&](const Sample& sample, size_t other) {
            if (const std::optional<Estimate> gain = GainOverTheBest(m_samples, sample))
            {
                lines[other][XOf(sample)] = *gain;
                bottom = std::min(bottom, gain->mean - gain->halfWidth);
                top = std::max({top, 1.0, gain->mean + gain->halfWidth});
            }
        });
        if (top == 0)
        {
            return {};
        }
        // A single line is delay-aware's. Settings must not look like other MACs.
        const bool single = m_others[0].empty();
        const std::vector<std::string> names =
            single ? std::vector<std::string>{"delay-aware"} : m_others;
        Figure figure = Draw("Gain over the best baseline",
                             {"ratio of " + ComparedInWords(m_samples) + "s",
                              std::max(0.0, bottom - 0.05 * top),
                              1.05 * top},
                             lines,
                             names,
                             StylesOfRows(names));
        figure.Line({{m_x.from, 1}, {m_x.to, 1}}, "stroke='#222' stroke-dasharray='5 3'");
        return {figure};
    }

  private:
    using Lines = std::vector<std::map<double, Estimate>>;

    static size_t IndexIn(const std::vector<std::string>& names, const std::string& name)
    {
        return std::find(names.begin(), names.end(), name) - names.begin();
    }

    /// A panel has no room for the measure's name, which its axis gives too.
    std::string TitleOf(const PlottedMeasure& measure, const std::string& others) const
    {
        if (others.empty())
        {
            return measure.title;
        }
        return m_size.x <= PANEL_SIZE.x ? others : measure.title + (": " + others);
    }

    template <typename Visit>
    void ForEachDrawn(const Visit& visit) const
    {
        for (const Sample& sample : m_samples.All())
        {
            if (const size_t other = IndexIn(m_others, OthersOf(sample)); other < m_others.size())
            {
                visit(sample, other);
            }
        }
    }

    /// The sample's setting apart from the plotted column, in words.
    std::string OthersOf(const Sample& sample) const
    {
        std::string words;
        for (const std::string& column : m_samples.Varied())
        {
            if (column != m_column)
            {
                words +=
                    (words.empty() ? "" : ", ") +
                    (column == "uncertainty" ? Replaced(sample[column], {{"=", " ±"}, {"+", ", "}})
                                             : column + " " + sample[column]);
            }
        }
        return words;
    }

    std::optional<double> NumberOf(const Sample& sample) const
    {
        return NumberIn(sample[m_column == "scenario" ? "links" : m_column]);
    }

    double XOf(const Sample& sample) const
    {
        return m_x.names.empty() ? NumberOf(sample).value_or(0)
                                 : static_cast<double>(IndexIn(m_values, sample[m_column])) + 0.5;
    }

    Figure Draw(const std::string& title,
                const Axis& y,
                const Lines& lines,
                const std::vector<std::string>& names,
                const std::vector<size_t>& styles) const
    {
        Figure figure(title, m_x, y, m_size.x, m_size.y);
        for (size_t line = 0; line < lines.size(); ++line)
        {
            std::vector<Point> points;
            for (const auto& [x, estimate] : lines[line])
            {
                points.push_back({x, estimate.mean});
                figure.ErrorBar(points.back(), estimate.halfWidth, styles[line]);
            }
            figure.Series(points, styles[line], names[line]);
        }
        return figure;
    }

    const Samples& m_samples;
    std::string m_column;
    Point m_size;
    std::vector<std::string> m_macs;
    std::vector<std::string> m_others; ///< the settings of the other columns that are drawn
    std::vector<std::string> m_values; ///< of the plotted column
    Axis m_x{};
};

std::string
SweepFinding(const Samples& samples)
{
    std::set<double> gains;
    for (const Sample& sample : samples.All())
    {
        if (const std::optional<Estimate> gain = GainOverTheBest(samples, sample))
        {
            gains.insert(gain->mean);
        }
    }
    if (gains.empty())
    {
        return samples.IsSaturated()
                   ? ""
                   : "Rows that keep up with the load carry the same, so compare their delays.";
    }
    const std::string least = Fixed(*gains.begin(), 2);
    const std::string most = Fixed(*gains.rbegin(), 2);
    return "In the mean over the seeds, the " + ComparedInWords(samples) + " of delay-aware is " +
           (least == most ? least : least + " to " + most) +
           " times that of each run's best baseline, out of " + Listed(samples.Baselines()) + ".";
}

/// The figures of the measures in turn, and for saturated sources that of the gain.
std::vector<Figure>
FiguresOf(const SweepPlots& plots, const std::vector<PlottedMeasure>& measures)
{
    std::vector<Figure> figures;
    for (const PlottedMeasure& measure : measures)
    {
        const std::vector<Figure> more = plots.Of(measure);
        figures.insert(figures.end(), more.begin(), more.end());
    }
    const std::vector<Figure> gain = plots.OfGain();
    figures.insert(figures.end(), gain.begin(), gain.end());
    return figures;
}

} // namespace

std::string
SweepToHtml(const std::string& csv, const Provenance& provenance)
{
    const Samples samples(csv);
    Page page("Sweep", provenance);
    page.Finding(SweepFinding(samples));
    std::vector<PlottedMeasure> measures{UTILISATION, LATENCY};
    if (PayloadDiffers(samples))
    {
        measures.insert(measures.begin() + 1, PAYLOAD);
    }
    if (samples.IsSaturated() && samples.Compared() == SCORE.column)
    {
        measures.push_back(SCORE);
    }
    for (const std::string& column : samples.Varied())
    {
        page.Section("Against " + AxisLabelOf(column),
                     "Means over the seeds; bars are 95% confidence intervals by Student's t.");
        for (const Figure& figure : FiguresOf(SweepPlots(samples, column, PLOT_SIZE), measures))
        {
            page.Add(figure);
        }
    }
    page.Section(
        "All settings",
        "Each +- is half the width of the 95% confidence interval. The gain is the delay-aware " +
            ComparedInWords(samples) +
            " over the row's, seed by seed. The best baseline is chosen for each seed by itself.");
    page.Add(SweepTable(samples));
    Table notes = SweepNotes(samples);
    for (const std::string& warning : SweepWarnings(samples))
    {
        notes.rows.push_back({"Warning: " + warning + "."});
    }
    page.Add(notes);
    return page.ToHtml();
}

std::string
SweepToSvg(const std::string& csv)
{
    const Samples samples(csv);
    if (samples.Varied().empty())
    {
        throw InputError(
            "no key takes two values in these rows, so there is nothing to plot against");
    }
    std::vector<PlottedMeasure> measures{PayloadDiffers(samples) ? PAYLOAD : UTILISATION};
    if (!samples.IsSaturated())
    {
        measures.insert(measures.begin(), LATENCY);
    }
    return PanelsToSvg(FiguresOf(SweepPlots(samples, samples.Varied()[0], PANEL_SIZE), measures),
                       PANELS_PER_ROW);
}

} // namespace ns3::delaysched
