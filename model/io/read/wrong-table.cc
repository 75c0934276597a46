// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/wrong-table.h"

#include "io/read/arrivals-file.h"
#include "io/read/matrix-layout.h"
#include "io/read/numbers.h"

namespace ns3::delaysched
{

namespace
{

/// Bytes that are looked at to tell why a table has no header.
constexpr size_t LONGEST_TOP = 2000;

std::vector<CsvRow>
TopOf(const InputFile& file)
{
    const size_t end =
        file.text.size() <= LONGEST_TOP ? LONGEST_TOP : file.text.rfind('\n', LONGEST_TOP);
    return SplitMatrix(Replaced(file.text.substr(0, std::min(end, LONGEST_TOP)), {{"\"", ""}}));
}

Strings
RolesMissingIn(const CsvRow& row, const SheetQuery& query, Strings roles)
{
    for (const SheetColumn& column : query.Recognise(row.fields))
    {
        if (column.claim != Claim::DOUBTFUL)
        {
            boost::remove_erase(roles, column.role);
        }
    }
    return roles;
}

bool
HasHeaderWith(const InputFile& file, SheetKind kind, const Strings& roles)
{
    return any_of(TopOf(file),
                  [&](auto& row) { return RolesMissingIn(row, {kind}, roles).empty(); });
}

/// With the same names over its columns as before its rows.
bool
IsNamedMatrix(const InputFile& file)
{
    const std::vector<CsvRow> top = TopOf(file);
    for (size_t row = 0; row + 2 < top.size(); ++row)
    {
        const Strings& header = top[row].fields;
        if (header.size() > 2 && header[1] == top[row + 1].fields[0] &&
            header[2] == top[row + 2].fields[0] && header[1] != header[2])
        {
            return true;
        }
    }
    return false;
}

/// For a first row that is data: a header, and the same as an option.
std::string
HeaderFor(const Strings& cells, size_t numbers, Content expected)
{
    const std::string orNumber = ", or number the columns as in --columns ";
    if (expected == Content::CHANNEL)
    {
        return "sender,receiver,delay" + orNumber + "sender=1,receiver=2,delay=3";
    }
    if (expected == Content::DELIVERIES && cells.size() == 4 && MadeOf(cells[2] + cells[3], DIGITS))
    {
        return "sender,receiver,sent,received" + orNumber + "sender=1,receiver=2,sent=3,received=4";
    }
    if (expected == Content::DELIVERIES)
    {
        return "sender,receiver,delivery" + orNumber + "sender=1,receiver=2,delivery=3";
    }
    if (ReadNumber(cells[0]) && numbers <= 3)
    {
        return "x,y,z or latitude,longitude,depth" + orNumber +
               (cells.size() == 2 ? "x=1,y=2" : "x=1,y=2,z=3");
    }
    return "name,x,y,z or name,latitude,longitude,depth" + orNumber +
           (cells.size() == 3 ? "name=1,latitude=2,longitude=3"
                              : "name=1,latitude=2,longitude=3,depth=4");
}

/// The sets of roles of which the header needs one.
std::vector<Strings>
RolesFor(Content expected)
{
    if (expected == Content::POSITIONS)
    {
        return RequiredRoles(SheetKind::POSITIONS);
    }
    if (expected == Content::CHANNEL)
    {
        return {{"sender", "receiver", "delay"}};
    }
    return {{"sender", "receiver", "delivery"},
            {"sender", "receiver", "per"},
            {"sender", "receiver", "sent", "received"}};
}

} // namespace

void
RefuseOtherContent(const InputFile& file, Content expected)
{
    const auto isList = [&](const char* role) {
        return HasHeaderWith(file, SheetKind::CHANNEL, {"sender", "receiver", role});
    };
    const auto under = [&](const std::string& key) {
        return "the key '" + key + "' of a scenario, as in {\"" + key + "\": \"" +
               std::filesystem::path(file.path).filename().string() + "\"}";
    };
    REFUSE_IF(IsArrivalsFile(file),
              "holds Bellhop's arrivals, which go under " + under("channel") +
                  ", beside the positions under 'nodes'");
    const std::string extension = Lowered(std::filesystem::path(file.path).extension());
    REFUSE_IF(expected == Content::CHANNEL && IsOneOf(extension, ".arr|.ray|.shd|.env|.prt"),
              "holds no arrivals; of Bellhop's files, only the .arr of run type A can be read");
    const bool ofPairs = expected == Content::CHANNEL || expected == Content::DELIVERIES;
    REFUSE_IF(!ofPairs && isList("delay"),
              "is a channel table; a list of pairs goes under " + under("channel"));
    REFUSE_IF(!ofPairs && (isList("delivery") || isList("per") || isList("received")),
              "is a table of deliveries, which goes with --delivery, beside the nodes' positions");
    REFUSE_IF((expected == Content::POSITIONS || expected == Content::CHANNEL) &&
                  IsNamedMatrix(file),
              "is a matrix; one of delays goes under " + under("delays") +
                  ", and one of deliveries with --delivery");
    for (const Strings& roles : RequiredRoles(SheetKind::POSITIONS))
    {
        REFUSE_IF(expected != Content::POSITIONS &&
                      HasHeaderWith(file, SheetKind::POSITIONS, roles),
                  "is a table of positions, which goes under " + under("nodes"));
    }
}

std::string
MissingHeader(const InputFile& file, const SheetQuery& query, Content expected)
{
    const bool positions = expected == Content::POSITIONS;
    const std::vector<CsvRow> top = TopOf(file);
    const Strings cells = top.empty() ? Strings() : top[0].fields;
    const size_t numbers =
        boost::count_if(cells, [](auto& cell) { return ReadNumber(cell).has_value(); });
    if (numbers >= (positions ? 2U : 1U) && cells.size() <= 2 + 2 * numbers)
    {
        return LineOf(top[0]) +
               ": found no header row: the first row is data. Add a header such as " +
               HeaderFor(cells, numbers, expected);
    }
    const std::vector<Strings> sets = RolesFor(expected);
    for (size_t row = 0; row + 1 < top.size(); ++row)
    {
        // A title may have such words too.
        if (top[row].fields.size() != top[row + 1].fields.size())
        {
            continue;
        }
        for (const Strings& roles : sets)
        {
            const Strings missing = RolesMissingIn(top[row], query, roles);
            if (missing.size() == 1 && query.given.count(missing[0]) == 0)
            {
                return LineOf(top[row]) + ": " + OnlyMissing(missing[0]);
            }
        }
    }
    std::string choices;
    for (const Strings& roles : sets)
    {
        Strings named;
        for (const std::string& role : roles)
        {
            named.push_back(
                role + (query.given.count(role) == 0 ? "" : " ('" + query.given.at(role) + "')"));
        }
        choices += (choices.empty() ? "" : " or ") + Listed(named);
    }
    return "line 1: found no header row with the columns " + choices +
           (expected == Content::DELIVERIES ? ", nor a matrix with a row and a column per node"
                                            : "") +
           "; name other headings as in --columns " + sets[0][0] + "=HEADING," + sets[0][1] +
           "=HEADING";
}

std::string
OnlyMissing(const std::string& role)
{
    std::string message = "only the column '" + role +
                          "' is missing; add it, or name it as in --columns " + role + "=HEADING";
    if (role == "delivery")
    {
        message += ", or as in --columns per=HEADING if it holds the share of packets lost. For "
                   "counts, give --columns sent=HEADING,received=HEADING";
    }
    return message;
}

} // namespace ns3::delaysched
