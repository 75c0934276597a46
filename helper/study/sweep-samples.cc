// SPDX-License-Identifier: GPL-2.0-only

#include "sweep-samples.h"

#include "io/csv.h"

#include "ns3/delay-sched-results.h"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <numeric>
#include <set>

namespace ns3::delaysched
{

namespace
{

std::optional<Estimate>
EstimateOf(const std::vector<double>& values)
{
    if (values.empty())
    {
        return std::nullopt;
    }
    const auto count = static_cast<double>(values.size());
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    double variance = 0;
    for (const double value : values)
    {
        variance += (value - mean) * (value - mean) / count;
    }
    return Estimate{mean,
                    variance < 1e-24 * mean * mean || values.size() < 2
                        ? 0
                        : boost::math::quantile(boost::math::students_t(count - 1), 0.975) *
                              std::sqrt(variance / (count - 1))};
}

/// As one text, by which to compare records.
std::string
FieldsOf(const Sample::Record& record, const std::vector<std::string>& columns)
{
    std::string fields;
    for (const std::string& column : columns)
    {
        fields += record.at(column) + "\n";
    }
    return fields;
}

/// Whether records that agree in the other columns agree in this one.
bool
FollowsFrom(const std::string& column,
            const std::vector<std::string>& others,
            const std::vector<Sample::Record>& records)
{
    std::map<std::string, std::string> seen;
    return std::all_of(records.begin(), records.end(), [&](const Sample::Record& record) {
        return seen.emplace(FieldsOf(record, others), record.at(column)).first->second ==
               record.at(column);
    });
}

} // namespace

std::optional<Estimate>
Sample::Of(const std::string& column) const
{
    std::vector<double> values;
    for (const Record& row : rows)
    {
        const std::string& field = row.at(column);
        if (!field.empty() && (column != "mean_delay_s" || field != "0"))
        {
            values.push_back(std::stod(field));
        }
    }
    return EstimateOf(values);
}

Samples::Samples(const std::string& csv)
{
    const std::vector<CsvRow> rows = SplitCsv(csv, ',');
    if (rows.empty())
    {
        return;
    }
    const std::vector<std::string>& header = rows[0].fields;
    const auto lastReleased = std::find(header.begin(), header.end(), "lost");
    if (lastReleased == header.end())
    {
        throw InputError("line 1 is not the header of a sweep");
    }
    std::vector<Sample::Record> records;
    for (size_t row = 1; row < rows.size(); ++row)
    {
        if (rows[row].fields.size() != header.size())
        {
            throw InputError("line " + std::to_string(rows[row].line) +
                             " of the sweep is incomplete");
        }
        Sample::Record& record = records.emplace_back();
        for (size_t column = 0; column < header.size(); ++column)
        {
            record[header[column]] = rows[row].fields[column];
        }
    }
    const auto score = std::find(lastReleased, header.end(), "simulated_score");
    if (score != header.end())
    {
        m_compared = *score;
    }
    std::vector<std::string> columns(lastReleased + 1, score);
    columns.insert(columns.end(), {"scenario", "packet_s", "burst", "load", "clock_error_s"});
    // A varied key may show in a released column too, as `nodes` does in the scenario's name.
    std::copy_if(
        columns.begin(),
        columns.end(),
        std::back_inserter(m_varied),
        [&](const std::string& column) { return !FollowsFrom(column, m_varied, records); });
    for (Sample::Record& record : records)
    {
        const size_t index =
            m_indices[SettingOf(record)].emplace(record.at("mac"), m_samples.size()).first->second;
        m_samples.resize(std::max(m_samples.size(), index + 1));
        m_samples[index].rows.push_back(std::move(record));
    }
}

std::vector<std::string>
Samples::SettingOf(const Sample::Record& record) const
{
    std::vector<std::string> values;
    for (const std::string& column : m_varied)
    {
        values.push_back(record.at(column));
    }
    return values;
}

std::vector<std::string>
Samples::VariedInVain() const
{
    std::vector<std::string> inVain;
    for (const std::string& column : m_varied)
    {
        std::vector<std::string> others{"seed", "mac"};
        std::remove_copy(m_varied.begin(), m_varied.end(), std::back_inserter(others), column);
        std::map<std::string, std::string> results;
        bool repeated = false;
        bool differs = false;
        for (const Sample& sample : m_samples)
        {
            for (const Sample::Record& row : sample.rows)
            {
                const std::string result = FieldsOf(
                    row,
                    {"predicted", "utilisation", "throughput_bps", "mean_delay_s", "sent", "lost"});
                const auto [earlier, isNew] = results.emplace(FieldsOf(row, others), result);
                repeated = repeated || !isNew;
                differs = differs || earlier->second != result;
            }
        }
        if (repeated && !differs)
        {
            inVain.push_back(column);
        }
    }
    return inVain;
}

bool
Samples::IsSaturated() const
{
    return m_samples.empty() || m_samples[0]["load"].empty();
}

std::optional<Estimate>
Samples::GainOver(const Sample& sample) const
{
    const auto& macs = m_indices.at(SettingOf(sample.rows[0]));
    const auto ours = macs.find(ToString(MacKind::DELAY_AWARE));
    if (ours == macs.end() || ours->first == sample["mac"] || !IsSaturated())
    {
        return std::nullopt;
    }
    std::map<std::string, double> ourRates;
    for (const Sample::Record& row : m_samples[ours->second].rows)
    {
        ourRates[row.at("seed")] = std::stod(row.at(m_compared));
    }
    std::vector<double> gains;
    for (const Sample::Record& row : sample.rows)
    {
        const double rate = std::stod(row.at(m_compared));
        if (rate == 0)
        {
            return std::nullopt;
        }
        gains.push_back(ourRates[row.at("seed")] / rate);
    }
    return EstimateOf(gains);
}

std::vector<const Sample*>
Samples::BaselinesOf(const Sample& ours) const
{
    std::vector<const Sample*> baselines;
    for (const auto& [mac, index] : m_indices.at(SettingOf(ours.rows[0])))
    {
        if (ours["mac"] == ToString(MacKind::DELAY_AWARE) && mac != ours["mac"])
        {
            baselines.push_back(&m_samples[index]);
        }
    }
    return baselines;
}

std::vector<std::string>
Samples::Baselines() const
{
    std::set<std::string> names;
    for (const Sample& sample : m_samples)
    {
        for (const Sample* baseline : BaselinesOf(sample))
        {
            names.insert((*baseline)["mac"]);
        }
    }
    return {names.begin(), names.end()};
}

std::optional<Sample>
Samples::BestBaselineOf(const Sample& ours) const
{
    std::map<std::string, Sample::Record> bySeed;
    for (const Sample* baseline : BaselinesOf(ours))
    {
        for (const Sample::Record& row : baseline->rows)
        {
            Sample::Record& best = bySeed.emplace(row.at("seed"), row).first->second;
            if (std::stod(row.at(m_compared)) > std::stod(best.at(m_compared)))
            {
                best = row;
            }
        }
    }
    Sample best;
    for (const auto& [seed, row] : bySeed)
    {
        best.rows.emplace_back(row)["mac"] = "best baseline";
    }
    return best.rows.empty() ? std::nullopt : std::optional(best);
}

} // namespace ns3::delaysched
