// SPDX-License-Identifier: GPL-2.0-only

#include "core/stated-limits.h"
#include "deployment/propagation.h"
#include "io/read/sheet.h"
#include "io/read/site-readers.h"

#include <algorithm>
#include <filesystem>

namespace ns3::delaysched
{

namespace
{

/// A cell that is left open has no path.
struct DelayMatrix
{
    std::vector<std::vector<Path>> paths;
    std::vector<std::string> names; ///< if it has any
    bool hasUnits = false;

    /// Sets the next cell of the last row.
    void Add(double seconds)
    {
        if (seconds < 0)
        {
            throw InputError("a delay must not be negative");
        }
        paths.back().push_back({true, FromSeconds(seconds)});
        if (paths.back().size() == paths.size() && seconds != 0)
        {
            throw InputError("a node's delay to itself must be 0");
        }
    }
};

DelayMatrix
MatrixInJson(const JsonValue& value, double unit, size_t nodes)
{
    const std::vector<JsonValue> rows =
        value.Items(nodes == 0 ? std::nullopt : std::optional(nodes));
    At(value.Place(), [&] { RequireAtMost(rows.size(), MAX_NODES, "nodes"); });
    DelayMatrix matrix;
    for (const JsonValue& row : rows)
    {
        matrix.paths.emplace_back();
        for (const JsonValue& cell : row.Items(rows.size()))
        {
            if (cell.Raw().is_null())
            {
                matrix.paths.back().push_back({false});
                continue;
            }
            const bool withUnit =
                cell.Raw().is_string() && WithoutUnit(cell.Text(), Quantity::TIME).second;
            matrix.hasUnits = matrix.hasUnits || withUnit;
            At(cell.Place(),
               [&, seconds = withUnit ? ToSeconds(cell.Time()) : cell.Number() * unit] {
                   matrix.Add(seconds);
               });
        }
    }
    return matrix;
}

bool
IsDelay(const std::string& cell)
{
    const std::string number = WithoutUnit(cell, Quantity::TIME).first;
    return ReadNumber(number, '.') || ReadNumber(number, ',');
}

bool
IsLeftOpen(const std::string& cell)
{
    return std::set<std::string>{"", "-", "na", "n/a", "nan", "inf", "null", "none"}.count(
               Lowered(cell)) > 0;
}

/// Not a title, nor a header of words.
bool
HoldsDelays(const CsvRow& row)
{
    const std::vector<std::string>& cells = row.fields;
    const auto delays = std::count_if(cells.begin(), cells.end(), IsDelay);
    const auto open = std::count_if(cells.begin() + 1, cells.end(), IsLeftOpen);
    return IsDelay(cells[0]) ||
           (delays > 0 && 2 * static_cast<size_t>(delays + open) >= cells.size());
}

/// Whether the first of these rows holds names that are numbers. Only the shape can tell.
bool
BeginsWithNames(const std::vector<CsvRow>& rows, size_t width)
{
    const std::vector<std::string>& cells = rows[0].fields;
    if (rows.size() < 3 || std::any_of(cells.begin() + 1, cells.end(), [](const std::string& cell) {
            return cell.find_first_of(".,s") != std::string::npos;
        }))
    {
        return false;
    }
    const bool cornered = rows.size() == width && !IsDelay(cells[0]);
    if (cornered && IsLeftOpen(cells[0]) &&
        (rows[1].fields.size() < 2 || IsLeftOpen(rows[1].fields[1])))
    {
        throw InputError("line " + std::to_string(rows[0].line) +
                         ": could hold names or delays; write 0 as each node's delay to itself");
    }
    return cornered || rows.size() == width + 1;
}

DelayMatrix
MatrixInFile(const std::string& path, const std::string& unit, Reading& reading)
{
    const std::string text = ReadText(path, reading);
    std::vector<CsvRow> rows = At(path, [&] { return SplitMatrix(text); });
    const auto body = std::find_if(rows.begin(), rows.end(), HoldsDelays);
    std::vector<std::string> header =
        body == rows.begin() ? std::vector<std::string>() : (body - 1)->fields;
    rows.erase(rows.begin(), body);
    size_t width = 0;
    for (const CsvRow& row : rows)
    {
        width = std::max(width, row.fields.size());
    }
    if (!rows.empty() && At(path, [&] { return BeginsWithNames(rows, width); }))
    {
        header = rows[0].fields;
        rows.erase(rows.begin());
    }
    const size_t count = rows.size();
    const auto isFraction = [](const std::string& cell) {
        return IsDelay(cell) && cell.find_first_of(".,") != std::string::npos;
    };
    if (count < 2 || (width != count && (width != count + 1 || isFraction(rows[0].fields[0]))))
    {
        throw InputError(
            path + ": has " + std::to_string(count) + " rows of up to " + std::to_string(width) +
            " cells, but a matrix of delays has a row and a column per node, and nothing else but "
            "their names; a list of pairs goes under the key 'channel'");
    }
    At(path, [&] { RequireAtMost(count, MOST_HEADINGS, "nodes for a matrix in a file"); });
    DelayMatrix matrix;
    const size_t first = width - count;
    matrix.names = first == 0 && header.size() == count ? header : matrix.names;
    const CsvRow headings{rows[0].line, std::vector<std::string>(width, "delay" + unit)};
    SheetLayout layout{headings, std::move(rows), text.find(';') == std::string::npos ? ',' : ';'};
    layout.header.fields[0] = first == 0 ? layout.header.fields[0] : "name";
    const Sheet sheet(path, std::move(layout), SheetKind::CHANNEL, {});
    for (const CsvRow& row : sheet.Rows())
    {
        matrix.names.insert(matrix.names.end(), first, row.fields[0]);
        matrix.paths.emplace_back();
        for (size_t index = first; index < width; ++index)
        {
            const SheetColumn& column = sheet.Columns()[index];
            if (IsLeftOpen(Sheet::Cell(row, column)))
            {
                matrix.paths.back().push_back({false});
                continue;
            }
            matrix.hasUnits =
                matrix.hasUnits || WithoutUnit(row.fields[index], Quantity::TIME).second;
            At(sheet.PlaceOf(row) + ", column " + std::to_string(index + 1),
               [&, seconds = sheet.Number(row, column)] { matrix.Add(seconds); });
        }
    }
    return matrix;
}

/// Fills open cells, and a triangle of zeros, from the other direction. \return how many
size_t
Mirror(std::vector<std::vector<Path>>& paths)
{
    bool lowerIsEmpty = true;
    bool upperIsEmpty = true;
    for (size_t a = 0; a < paths.size(); ++a)
    {
        paths[a][a] = {};
        for (size_t b = 0; b < a; ++b)
        {
            lowerIsEmpty = lowerIsEmpty && paths[a][b].delay.count() == 0;
            upperIsEmpty = upperIsEmpty && paths[b][a].delay.count() == 0;
        }
    }
    size_t mirrored = 0;
    for (size_t a = 0; a < paths.size(); ++a)
    {
        for (size_t b = 0; b < paths.size(); ++b)
        {
            const bool empty =
                lowerIsEmpty != upperIsEmpty && (b < a ? lowerIsEmpty : upperIsEmpty && b > a);
            if (empty ||
                (!paths[a][b].exists && paths[b][a].exists && lowerIsEmpty == upperIsEmpty))
            {
                paths[a][b] = paths[b][a];
                ++mirrored;
            }
        }
    }
    return mirrored;
}

} // namespace

void
ReadDelays(const JsonValue& root, const std::string& path, Deployment& deployment, Reading& reading)
{
    const std::vector<std::string> units{"s", "ms", "us", "ns"};
    const std::string unit = root.Has("delay_unit") ? units[root["delay_unit"].Choice(units)] : "s";
    const JsonValue value = root["delays"];
    const std::string file =
        value.Raw().is_string()
            ? (std::filesystem::path(path).parent_path() / value.Text()).string()
            : "";
    const std::string place = file.empty() ? path + ": delays" : file;
    DelayMatrix matrix =
        file.empty()
            ? MatrixInJson(value, UnitsOf(Quantity::TIME).at(unit), deployment.nodes.size())
            : MatrixInFile(file, unit == "s" ? "" : " (" + unit + ")", reading);
    const size_t count = matrix.paths.size();
    if (const size_t mirrored = Mirror(matrix.paths); mirrored > 0)
    {
        reading.warnings.push_back(
            place + ": " + std::to_string(mirrored) +
            " pairs have a delay in one direction only, which is used both ways");
    }
    for (size_t node = deployment.nodes.size(), listed = node; listed == 0 && node < count; ++node)
    {
        deployment.nodes.push_back(matrix.names.empty() ? std::to_string(node + 1)
                                                        : matrix.names[node]);
    }
    if (count != deployment.nodes.size())
    {
        value.Fail("has " + std::to_string(count) + " rows, but the scenario has " +
                   std::to_string(deployment.nodes.size()) + " nodes");
    }
    // The file's names may stand in another order than the scenario's.
    std::vector<uint32_t> rowOf(count);
    At(place, [&] {
        const Names nodes(deployment.nodes);
        Names seen({});
        for (uint32_t row = 0; row < count; ++row)
        {
            const uint32_t node = matrix.names.empty() ? row : nodes.IndexOf(matrix.names[row]);
            seen.Add(deployment.nodes[node]);
            rowOf[node] = row;
        }
    });
    ValueRange delays;
    for (const uint32_t sender : rowOf)
    {
        std::vector<Path>& paths = deployment.paths.emplace_back();
        for (const uint32_t receiver : rowOf)
        {
            if (paths.emplace_back(matrix.paths[sender][receiver]).exists && sender != receiver)
            {
                delays.Take(ToSeconds(paths.back().delay));
            }
        }
        matrix.paths[sender] = std::vector<Path>();
    }
    reading.delayCure = root.Has("delay_unit") || matrix.hasUnits
                            ? ""
                            : R"(state their unit as in "delay_unit": "ms")";
    reading.notes.push_back(place + ": a matrix of " + std::to_string(count) +
                            " nodes, a row per sender, with bare numbers in " + unit +
                            delays.Text("delays", " s"));
}

} // namespace ns3::delaysched
