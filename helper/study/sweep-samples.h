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

    bool Has(const std::string& column) const
    {
        return rows[0].count(column) > 0;
    }

    /// Over the rows that have a value. A delay of 0 is none.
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

    /// Those of the varied columns whose values all gave the same results.
    std::vector<std::string> VariedInVain() const;

    bool IsSaturated() const;

    /// The column that gains compare: the score, or in a file of an earlier release the throughput.
    const std::string& Compared() const
    {
        return m_compared;
    }

    /// The gain over this sample, seed by seed. Nothing for delay-aware itself, or under a load.
    std::optional<Estimate> GainOver(const Sample& sample) const;

    /// The other MACs' samples at the setting of a delay-aware one. None for any other.
    std::vector<const Sample*> BaselinesOf(const Sample& ours) const;

    /// The names of all MACs that ran beside delay-aware.
    std::vector<std::string> Baselines() const;

    /// Of those, the best row at each seed, since each seed may be another site.
    std::optional<Sample> BestBaselineOf(const Sample& ours) const;

  private:
    std::vector<std::string> SettingOf(const Sample::Record& record) const;

    std::string m_compared = "throughput_bps";
    std::vector<Sample> m_samples;
    std::vector<std::string> m_varied;
    std::map<std::vector<std::string>, std::map<std::string, size_t>>
        m_indices; ///< by setting, MAC
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_SWEEP_SAMPLES_H
