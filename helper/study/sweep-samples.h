// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_SWEEP_SAMPLES_H
#define DELAY_SCHED_SWEEP_SAMPLES_H

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ns3::delaysched
{

/// A mean over seeds.
struct Estimate
{
    double mean = 0;
    double halfWidth = 0; ///< of the 95% confidence interval by Student's t; 0 for one seed
};

/// The rows of one setting and MAC, one per seed.
struct Sample
{
    using Record = std::map<std::string, std::string>;

    /// The first row's field.
    const std::string& operator[](const std::string& column) const
    {
        return rows[0].at(column);
    }

    /// Nothing for the delay if no packet arrived.
    std::optional<Estimate> Of(const std::string& column) const;

    std::vector<Record> rows;
};

/// A sweep's CSV, by setting and MAC.
class Samples
{
  public:
    /// \throws InputError
    explicit Samples(const std::string& csv);

    const std::vector<Sample>& All() const
    {
        return m_samples;
    }

    /// The columns that tell the settings apart, those of varied keys first.
    const std::vector<std::string>& Varied() const
    {
        return m_varied;
    }

    /// The delay-aware throughput over this one, seed by seed. Nothing for that row itself.
    std::optional<Estimate> GainOver(const Sample& sample) const;

    /// Of the other MACs at this sample's setting, the one with the most throughput, if any.
    const Sample* BestBaselineOf(const Sample& sample) const;

  private:
    std::vector<std::string> SettingOf(const Sample::Record& record) const;

    std::vector<Sample> m_samples;
    std::vector<std::string> m_varied;
    std::map<std::vector<std::string>, std::map<std::string, size_t>>
        m_indices; ///< by setting, MAC
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SWEEP_SAMPLES_H
