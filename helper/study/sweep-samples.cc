// SPDX-License-Identifier: GPL-2.0-only

#include "sweep-samples.h"

#include "io/csv.h"

#include "ns3/delay-sched-results.h"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <numeric>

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

/// Whether records that agree in the other columns agree in this one.
bool
FollowsFrom(const std::string& column,
            const std::vector<std::string>& others,
            const std::vector<Sample::Record>& records)
{
    std::map<std::string, std::string> seen;
    return std::all_of(records.begin(), records.end(), [&](const Sample::Record& record) {
        std::string key;
        for (const std::string& other : others)
        {
            key += record.at(other) + "\n";
        }
        return seen.emplace(key, record.at(column)).first->second == record.at(column);
    });
}

} // namespace

std::optional<Estimate>
Sample::Of(const std::string& column) const
{
    std::vector<double> values;
    for (const Record& row : rows)
    {
        if (const double value = std::stod(row.at(column)); value > 0 || column != "mean_delay_s")
        {
            values.push_back(value);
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
    std::vector<std::string> columns(lastReleased + 1, header.end());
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

std::optional<Estimate>
Samples::GainOver(const Sample& sample) const
{
    const auto& macs = m_indices.at(SettingOf(sample.rows[0]));
    const auto ours = macs.find(ToString(MacKind::DELAY_AWARE));
    if (ours == macs.end() || ours->first == sample["mac"])
    {
        return std::nullopt;
    }
    std::map<std::string, double> ourRates;
    for (const Sample::Record& row : m_samples[ours->second].rows)
    {
        ourRates[row.at("seed")] = std::stod(row.at("throughput_bps"));
    }
    std::vector<double> gains;
    for (const Sample::Record& row : sample.rows)
    {
        const double rate = std::stod(row.at("throughput_bps"));
        if (rate == 0)
        {
            return std::nullopt;
        }
        gains.push_back(ourRates[row.at("seed")] / rate);
    }
    return EstimateOf(gains);
}

const Sample*
Samples::BestBaselineOf(const Sample& sample) const
{
    const auto rateOf = [](const Sample& each) { return each.Of("throughput_bps").value().mean; };
    const Sample* best = nullptr;
    for (const auto& [mac, index] : m_indices.at(SettingOf(sample.rows[0])))
    {
        if (mac != sample["mac"] && (best == nullptr || rateOf(m_samples[index]) > rateOf(*best)))
        {
            best = &m_samples[index];
        }
    }
    return best;
}

} // namespace ns3::delaysched
