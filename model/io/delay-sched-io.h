// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_IO_H
#define DELAY_SCHED_IO_H

#include "ns3/delay-sched-region.h"
#include "ns3/delay-sched-results.h"

#include <map>

namespace ns3::delaysched
{

/**
 * \addtogroup delay-sched
 * @{
 */

// Every function throws Error with a message that names the file and the place.

/// What a scenario describes: exactly one of the two.
struct Scenario
{
    std::optional<Deployment> deployment; ///< for all but the link form
    std::optional<Network> network;       ///< for the link form
    std::vector<std::string> warnings;    ///< what was assumed while reading
};

/**
 * Reads a JSON scenario, or positions or tracks as a table, GeoJSON or GPX; or makes the site
 * "line:L,K", "field:N,SIDE", "star:N,RADIUS" or "grid:ROWS,COLUMNS,SPACING". \param source such a
 * site, or the file's path \param encoding of files that are neither UTF-8 nor UTF-16, by iconv's
 * name; default WINDOWS-1252 \return the scenario
 */
Scenario LoadScenario(const std::string& source, const std::string& encoding = "");

/// How users' files are read.
struct ReadingOptions
{
    std::string encoding{}; ///< as for LoadScenario
    /// The heading of each role that needs saying, such as {"depth", "z_bottom"}. An empty heading
    /// leaves the role out. These come before a scenario's own.
    std::map<std::string, std::string> columns{};
    /// Gets a line on how each input was read, and LoadPlan's warnings.
    std::function<void(const std::string&)> note{};
    uint64_t seed = 1; ///< from which a field or a star is drawn
    /// Values in place of the scenario's, in this order: {"uncertainty.position", "25m"},
    /// {"delivery", "links.csv"}, or {"nodes", "6"} for a field.
    std::vector<std::pair<std::string, std::string>> keys{};
};

/**
 * LoadScenario, with all its options.
 * \param source as for LoadScenario
 * \param options how to read it
 * \return the scenario
 */
Scenario ReadScenario(const std::string& source, const ReadingOptions& options);

/// A saved schedule on a grid. Only the schedule itself is required.
struct ScheduleFile
{
    Schedule schedule;              ///< rows in the order of the scenario's links
    std::vector<std::string> links; ///< the names of the rows
    std::optional<Duration> slot;   ///< the grid that it was made for
    std::optional<Duration> packet; ///< the packet that it was made for
    std::optional<Duration> margin; ///< the margin that it was made for
    std::vector<Route> routes;      ///< if the scenario has flows
};

/**
 * Reads what ToJson wrote for a solution, or for a plan on a grid.
 * \param path of the file
 * \return the schedule
 */
ScheduleFile LoadSchedule(const std::string& path);

/**
 * Reads a schedule file in any form: JSON, CSV or a matrix. With phases, the mission is as long as
 * the file says.
 * \param path of the file
 * \param deployment that the schedule is for
 * \param options how to read it
 * \return the plan, which may collide
 */
Plan LoadPlan(const std::string& path,
              const Deployment& deployment,
              const ReadingOptions& options = {});

/**
 * \param solution of a network
 * \param linkNames in the order of the links
 * \return the document that the command prints with --json
 */
std::string ToJson(const Solution& solution, const std::vector<std::string>& linkNames);

/**
 * \param plan of a deployment
 * \return the document that the command prints with --json
 */
std::string ToJson(const Plan& plan);

/**
 * \param runs the rows of a comparison
 * \return the document that the command prints with --json
 */
std::string ToJson(const std::vector<RunResult>& runs);

/**
 * \param region of rates
 * \param linkNames in the order of the links
 * \return the document that the command prints with --json
 */
std::string ToJson(const Region& region, const std::vector<std::string>& linkNames);

/**
 * \param region of rates
 * \param linkNames in the order of the links
 * \return the document that the command prints with --json
 */
std::string ToJson(const PartialRegion& region, const std::vector<std::string>& linkNames);

/**
 * \param solution of a network
 * \param linkNames in the order of the links
 * \return the tables that the command prints
 */
std::string ToText(const Solution& solution, const std::vector<std::string>& linkNames);

/**
 * \param plan of a deployment
 * \return the tables that the command prints
 */
std::string ToText(const Plan& plan);

/**
 * \param runs the rows of a comparison
 * \return the tables that the command prints
 */
std::string ToText(const std::vector<RunResult>& runs);

/**
 * \param region of rates
 * \param linkNames in the order of the links
 * \return the tables that the command prints
 */
std::string ToText(const Region& region, const std::vector<std::string>& linkNames);

/**
 * \param region of rates
 * \param linkNames in the order of the links
 * \return the tables that the command prints
 */
std::string ToText(const PartialRegion& region, const std::vector<std::string>& linkNames);

/**
 * \param plan of a deployment
 * \return one period as rows of node, time, destination, period and, where they differ, length.
 * A mission has such rows for each phase, with its start and its rounds.
 */
std::string ToCsv(const Plan& plan);

/// What a report page records about its making.
struct Provenance
{
    std::string scenario; ///< its name or path
    std::string command;  ///< that made the page
    uint64_t seed = 1;    ///< of the solver and the simulation
};

/**
 * \param solution of a network
 * \param linkNames in the order of the links
 * \param provenance what the page records about its making
 * \return a self-contained page
 */
std::string ToHtml(const Solution& solution,
                   const std::vector<std::string>& linkNames,
                   const Provenance& provenance);

/**
 * \param plan of a deployment
 * \param framed drawn beside the plan, if there is one
 * \param provenance what the page records about its making
 * \return a self-contained page
 */
std::string ToHtml(const Plan& plan,
                   const std::optional<Plan>& framed,
                   const Provenance& provenance);

/**
 * \param runs the rows of a comparison
 * \param provenance what the page records about its making
 * \return a self-contained page
 */
std::string ToHtml(const std::vector<RunResult>& runs, const Provenance& provenance);

/**
 * \param region of rates
 * \param others further regions to draw, by name
 * \param linkNames in the order of the links
 * \param links the two whose rates are plotted
 * \param provenance what the page records about its making
 * \return a self-contained page
 */
std::string ToHtml(const Region& region,
                   const std::vector<std::pair<std::string, Region>>& others,
                   const std::vector<std::string>& linkNames,
                   std::pair<uint32_t, uint32_t> links,
                   const Provenance& provenance);

/**
 * \param region of rates
 * \param others further regions to draw, by name
 * \param linkNames in the order of the links
 * \param links the two whose rates are plotted
 * \param provenance what the page records about its making
 * \return a self-contained page
 */
std::string ToHtml(const PartialRegion& region,
                   const std::vector<std::pair<std::string, Region>>& others,
                   const std::vector<std::string>& linkNames,
                   std::pair<uint32_t, uint32_t> links,
                   const Provenance& provenance);

/**
 * Replaces the file with the text, or leaves it as it was.
 * \param path of the file
 * \param text its new content
 */
void SaveFile(const std::string& path, const std::string& text);

/** @} */

} // namespace ns3::delaysched

#endif // DELAY_SCHED_IO_H
