// SPDX-License-Identifier: GPL-2.0-only

#include "fingerprint.h"
#include "io/csv.h"
#include "io/text-files.h"
#include "io/write/run-notes.h"
#include "workers.h"

#include "ns3/delay-sched-sweep.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <cstring>
#include <fcntl.h>
#include <iomanip>
#include <sstream>
#include <sys/file.h>
#include <unistd.h>

namespace ns3::delaysched
{

namespace
{

std::string
HeaderOf(const SweepPoints& points)
{
    std::string header = "sweep,point,scenario,links,packet_s,burst,load,clock_error_s,seed,mac,"
                         "predicted,utilisation,throughput_bps,mean_delay_s,sent,received,lost";
    for (const std::string& column : points.Columns())
    {
        header += "," + CsvText(column);
    }
    return header + ",simulated_score,gain,jain_index,note\n";
}

/// A negative number stays a number, where CsvText would take it for a formula.
std::string
FieldOf(const std::string& value)
{
    return value.find_first_not_of("0123456789.-") == std::string::npos ? value : CsvText(value);
}

std::string
RowsOf(const SweepPoint& setting, const std::string& prefix)
{
    const Deployment& deployment = setting.deployment;
    const SimulationOptions& simulation = setting.options.simulation;
    std::ostringstream rows;
    rows << std::setprecision(9);
    const auto field = [&](bool known, double value) {
        if (known)
        {
            rows << value;
        }
        rows << ',';
    };
    const std::vector<RunResult> runs = Compare(deployment, setting.options);
    for (const RunResult& run : runs)
    {
        rows << prefix << CsvText(setting.name) << ',' << deployment.links.size() << ',';
        field(deployment.packet.has_value(), ToSeconds(deployment.packet.value_or(Duration{})));
        rows << setting.options.burst << ',';
        field(simulation.traffic.kind != Traffic::Kind::SATURATED, simulation.traffic.load);
        rows << ToSeconds(simulation.clockOffset) << ',' << simulation.run << ','
             << CsvText(NameOf(run)) << ',';
        field(run.plan.has_value(), run.plan ? run.plan->utilisation : 0);
        rows << run.utilisation << ',' << run.throughputBps << ',';
        field(run.meanDelay > 0, run.meanDelay);
        rows << run.total.sent << ',' << run.total.received << ',' << run.total.Lost();
        for (const std::string& value : setting.values)
        {
            rows << ',' << FieldOf(value);
        }
        const std::optional<double> gain = GainOver(run, runs);
        rows << ',' << run.simulatedScore << ',';
        field(gain.has_value(), gain.value_or(0));
        field(run.jainIndex.has_value(), run.jainIndex.value_or(0));
        rows << CsvText(NoteOn(run, runs, setting.options.solve)) << '\n';
    }
    return rows.str();
}

/// The CSV, locked against a second sweep, which only ever grows by whole points.
class Journal
{
  public:
    explicit Journal(std::string path)
        : m_path(std::move(path)),
          m_file(open(m_path.c_str(), O_RDWR | O_CREAT | O_APPEND, 0666))
    {
        if (m_file < 0)
        {
            Fail();
        }
        // File systems without locks, as on some clusters, are no reason to stop.
        if (flock(m_file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        {
            close(m_file);
            throw InputError(m_path + ": another sweep is writing it");
        }
    }

    ~Journal()
    {
        close(m_file);
    }

    Journal(const Journal&) = delete;
    Journal& operator=(const Journal&) = delete;

    int File() const
    {
        return m_file;
    }

    /// Cuts off a point that was only partly written. Returns the first point still to do.
    size_t Resume(const std::string& header,
                  size_t point,
                  size_t end,
                  size_t rowsPerPoint,
                  const std::function<std::string(size_t)>& prefixOf) const
    {
        const std::string text = ReadBytes(m_path);
        size_t kept = 0;
        size_t rows = 0;
        for (size_t start = 0; start < text.size();)
        {
            const size_t lineEnd = text.find('\n', start);
            const std::string expected = start == 0 ? header : prefixOf(point);
            const size_t compared = std::min(expected.size(), text.size() - start);
            if (text.compare(start, compared, expected, 0, compared) != 0 ||
                (start > 0 && point == end))
            {
                throw InputError(
                    m_path + ": line " +
                    std::to_string(1 + std::count(text.data(), &text[start], '\n')) +
                    " is not of this sweep and shard; remove the file, or choose another");
            }
            if (lineEnd == std::string::npos)
            {
                break;
            }
            if (start == 0 || ++rows % rowsPerPoint == 0)
            {
                kept = lineEnd + 1;
                point += start == 0 ? 0 : 1;
            }
            start = lineEnd + 1;
        }
        if (ftruncate(m_file, static_cast<off_t>(kept)) != 0)
        {
            Fail();
        }
        Append(kept == 0 ? header : "");
        return point;
    }

    void Append(const std::string& rows) const
    {
        if (!WriteAll(m_file, rows))
        {
            Fail();
        }
    }

  private:
    [[noreturn]] void Fail() const
    {
        throw InputError(m_path + ": cannot be written: " + std::strerror(errno));
    }

    std::string m_path;
    int m_file;
};

} // namespace

std::string
RunSweep(const Sweep& sweep, const std::string& file)
{
    const Limits& limits = sweep.base.solve.limits;
    if (sweep.shard < 1 || sweep.shard > sweep.shards)
    {
        throw InputError("shard: i/n needs an i from 1 to n");
    }
    if (limits.seconds || !limits.work)
    {
        throw InputError("a sweep takes a work budget, not a time limit, so that its rows repeat");
    }
    const SweepPoints points(sweep);
    const std::string fingerprint = Fingerprint(sweep, points);
    const auto prefixOf = [&](size_t point) {
        return fingerprint + "," + std::to_string(point + 1) + ",";
    };
    const size_t first = points.Count() * (sweep.shard - 1) / sweep.shards;
    const size_t end = points.Count() * sweep.shard / sweep.shards;
    const Journal journal(file);
    RunInProcesses(
        journal.Resume(HeaderOf(points), first, end, points.RowsPerPoint(), prefixOf),
        end,
        sweep.processes,
        journal.File(),
        [&](size_t point) {
            // In the worker's own process: a sweep's seeds stand in for RngRun.
            if (!sweep.seeds.empty())
            {
                RngSeedManager::SetRun(1);
            }
            return RowsOf(points.PointAt(point), prefixOf(point));
        },
        [&](size_t point, const std::string& rows) {
            journal.Append(rows);
            if (limits.progress)
            {
                limits.progress(std::to_string(point + 1 - first) + " of " +
                                std::to_string(end - first) + " points");
            }
        });
    return ReadBytes(file);
}

} // namespace ns3::delaysched
