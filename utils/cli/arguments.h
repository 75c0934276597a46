// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_ARGUMENTS_H
#define DELAY_SCHED_ARGUMENTS_H

#include "ns3/delay-sched-sweep.h"

#include <map>

namespace ns3::delaysched
{

/// A parsed command line. Values stay text until a command asks for them.
class Arguments
{
  public:
    /// Nothing if the help or the version was printed. \throws InputError
    static std::optional<Arguments> Parse(int argc, char** argv);

    const std::string& Command() const
    {
        return m_command;
    }

    /// The command line as one could type it again.
    const std::string& Line() const
    {
        return m_line;
    }

    bool Has(const std::string& name) const
    {
        return m_values.count(name) > 0;
    }

    // All of these name the option in their errors.
    std::string Text(const std::string& name, const std::string& fallback = "") const;
    std::optional<int64_t> Count(const std::string& name,
                                 int64_t least = 1,
                                 int64_t most = INT32_MAX) const;
    /// From 1. \throws LimitError past `limit`, a stated one on `what`
    std::optional<int64_t> CountUpTo(const std::string& name,
                                     int64_t limit,
                                     const char* what) const;
    std::optional<double> Number(const std::string& name) const;
    std::optional<Duration> Time(const std::string& name) const;
    /// A time that may be longer than any Duration.
    std::optional<double> Seconds(const std::string& name) const;
    /// The index of the value among the choices; the first is the default.
    size_t Choice(const std::string& name, const std::vector<std::string>& choices) const;
    std::vector<Rational> Fractions(const std::string& name) const;
    /// One set of arguments for each item of a comma-separated list, with just that value.
    std::vector<Arguments> Each(const std::string& name, char separator = ',') const;
    /// The same arguments with this value for the option.
    Arguments With(const std::string& name, const std::string& value) const;
    /// The same arguments without these options.
    Arguments Without(const std::vector<std::string>& names) const;

  private:
    std::string m_command;
    std::string m_line;
    std::map<std::string, std::string> m_values;
};

} // namespace ns3::delaysched

#endif // DELAY_SCHED_ARGUMENTS_H
