// SPDX-License-Identifier: GPL-2.0-only

#include "sweep-tables.h"

#include "io/csv.h"

#include "ns3/delay-sched-sweep.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// The CSV has them all.
constexpr size_t MOST_SWEEP_NOTES = 12;

std::vector<std::string>
MeansOf(const Samples& samples, const Sample& sample)
{
    std::vector<std::string> row;
    for (const std::string& column : samples.Varied())
    {
        row.push_back(sample[column]);
    }
    const Estimate utilisation = sample.Of("utilisation").value();
    const std::optional<Estimate> delay = sample.Of("mean_delay_s");
    const std::optional<Estimate> gain = samples.GainOver(sample);
    row.insert(
        row.end(),
        {sample["mac"],
         std::to_string(sample.rows.size()),
         Fixed(utilisation.mean, 3),
         Fixed(utilisation.halfWidth, 3),
         delay ? Short(delay->mean) : "-",
         delay ? Short(delay->halfWidth) : "-",
         Short(sample.Of("lost").value().mean),
         Short(sample.Of("throughput_bps").value().mean),
         sample.Has("simulated_score") ? Short(sample.Of("simulated_score").value().mean) : "-",
         gain ? Fixed(gain->mean, 2) + "x" : "-",
         gain ? Fixed(gain->halfWidth, 2) : "-"});
    return row;
}

/// Empty if no seed has a note.
std::string
NoteOfSample(const Samples& samples, const Sample& sample)
{
    std::vector<const Sample::Record*> noted;
    for (const Sample::Record& row : sample.rows)
    {
        if (sample.Has("note") && !row.at("note").empty())
        {
            noted.push_back(&row);
        }
    }
    if (noted.empty())
    {
        return "";
    }
    std::vector<std::string> place;
    for (const std::string& column : samples.Varied())
    {
        place.push_back(column + " " + sample[column]);
    }
    if (sample.rows.size() > 1)
    {
        place.push_back(
            "seed " + noted[0]->at("seed") +
            (noted.size() > 1 ? " (one of " + std::to_string(noted.size()) + " with a note)" : ""));
    }
    return (place.empty() ? "" : "At " + Listed(place) + ": ") + noted[0]->at("note");
}

/// Empty unless there is a best baseline, and one of the two strongest did not compete for that.
std::string
NoteOnBaselines(const Samples& samples)
{
    const std::vector<std::string> competing = samples.Baselines();
    std::vector<std::string> missing;
    for (const char* strong : {ToString(MacKind::GREEDY), ToString(MacKind::NODE_TDMA)})
    {
        if (std::count(competing.begin(), competing.end(), strong) == 0)
        {
            missing.emplace_back(strong);
        }
    }
    if (!samples.IsSaturated() || competing.size() < 2 || missing.empty())
    {
        return "";
    }
    return "The best baseline is only the best of " + Listed(competing) +
           ". Before you quote that gain, add the stronger " + Listed(missing) + " to --macs.";
}

/// What a key needs if it is to act, where that is easily missed.
std::string
WhenItActs(const std::string& key)
{
    const std::string sinr = "; it acts under the interference model sinr";
    const std::string position = "; it acts on nodes without a radius of their own";
    const std::string motion = "; it acts on nodes whose position is uncertain";
    const std::map<std::string, std::string> conditions{
        {"interference.noise_db", sinr},
        {"interference.tx_power_db", sinr},
        {"interference.threshold_db", sinr},
        {"uncertainty.position", position},
        {"actual.position", position},
        {"uncertainty.motion", motion},
        {"actual.motion", motion},
        {"loss_spell", "; it acts where the delivery is below 1"},
        {"retries", "; it acts where the delivery is below 1"},
        {"burst", "; it acts on the row framed"}};
    const auto found = conditions.find(key);
    return found == conditions.end() ? "" : found->second;
}

} // namespace

Table
SweepTable(const Samples& samples)
{
    Table table{"sweep",
                samples.Varied(),
                std::string(samples.Varied().size(), 'l') + "lrrrrrrrrrr",
                {}};
    table.headings.insert(table.headings.end(),
                          {"mac",
                           "seeds",
                           "utilisation",
                           "+-",
                           "delay (s)",
                           "+-",
                           "lost",
                           "b/s",
                           "score",
                           "gain",
                           "+-"});
    for (const Sample& sample : samples.All())
    {
        table.rows.push_back(MeansOf(samples, sample));
        if (samples.IsSaturated() && samples.BaselinesOf(sample).size() > 1)
        {
            table.rows.push_back(MeansOf(samples, samples.BestBaselineOf(sample).value()));
        }
    }
    return table;
}

Table
SweepNotes(const Samples& samples)
{
    Table notes{"notes", {}, "l", {}};
    for (const Sample& sample : samples.All())
    {
        if (const std::string note = NoteOfSample(samples, sample); !note.empty())
        {
            notes.rows.push_back({note});
        }
    }
    if (const size_t count = notes.rows.size(); count > MOST_SWEEP_NOTES)
    {
        notes.rows.resize(MOST_SWEEP_NOTES);
        notes.rows.push_back({"The CSV's column note has these and " +
                              std::to_string(count - MOST_SWEEP_NOTES) + " more."});
    }
    if (const std::string note = NoteOnBaselines(samples); !note.empty())
    {
        notes.rows.insert(notes.rows.begin(), {note});
    }
    return notes;
}

std::string
SweepToText(const std::string& csv)
{
    const Samples samples(csv);
    return ToText(std::vector{SweepTable(samples), SweepNotes(samples)});
}

std::vector<std::string>
SweepWarnings(const Samples& samples)
{
    std::vector<std::string> warnings;
    for (const std::string& key : samples.VariedInVain())
    {
        warnings.push_back(key + " changes nothing here, as all its values give the same rows" +
                           WhenItActs(key));
    }
    return warnings;
}

std::vector<std::string>
SweepWarnings(const std::string& csv)
{
    return SweepWarnings(Samples(csv));
}

} // namespace ns3::delaysched
