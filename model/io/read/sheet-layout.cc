// SPDX-License-Identifier: GPL-2.0-only

// Every delimiter is tried on the top of the file. The header is the row that has the required
// columns, and numbers under them.

#include "io/read/sheet-layout.h"

#include "ns3/delay-sched-types.h"

#include <algorithm>
#include <set>
#include <tuple>

namespace ns3::delaysched
{

namespace
{

/// Data portals put long preambles first. More rows make a file without a header slower to refuse.
constexpr size_t ROWS_BEFORE_HEADER = 400;
/// How many rows under a possible header show whether it is one.
constexpr size_t ROWS_SAMPLED = 20;
/// Stands for two or more spaces, between cells that may hold single ones.
constexpr char WIDE_GAP = '\x1f';

bool
IsBlankDelimiter(char delimiter)
{
    return delimiter == ' ' || delimiter == WIDE_GAP;
}

std::vector<CsvRow>
RowsBy(const std::string& text, char delimiter, size_t most)
{
    if (!IsBlankDelimiter(delimiter))
    {
        return SplitCsv(text, delimiter, most);
    }
    std::string cut;
    for (size_t at = 0; at < text.size();)
    {
        const size_t word = std::min(text.size(), text.find_first_not_of(" \t", at));
        if (word == at)
        {
            cut += text[at++];
            continue;
        }
        if (at > 0 && text[at - 1] != '\n' && word < text.size() && text[word] != '\n')
        {
            cut += word > at + 1 || text[at] == '\t' ? delimiter : ' ';
        }
        at = word;
    }
    return SplitCsv(cut, delimiter, most);
}

bool
HasDigit(const CsvRow& row, size_t index)
{
    return index < row.fields.size() && HasDigits(row.fields[index]);
}

bool
IsComment(const CsvRow& row)
{
    return CommentMarkLength(row.fields[0]) > 0;
}

/// Such as ------ under a header.
bool
IsRule(const CsvRow& row)
{
    return std::all_of(row.fields.begin(), row.fields.end(), [](const std::string& field) {
        return field.find_first_not_of("-=+:_ ") == std::string::npos;
    });
}

void
JoinWithNext(std::vector<std::string>& fields, size_t index)
{
    fields[index] += " " + fields[index + 1];
    fields.erase(fields.begin() + static_cast<ptrdiff_t>(index) + 1);
}

/// Rejoins what single spaces cut apart in 43° 30.36' N, and drops a comment at the end.
void
MendCells(std::vector<std::string>& fields, size_t width)
{
    const auto comment = [](const std::string& field) { return CommentMarkLength(field) > 0; };
    if (fields.size() > width)
    {
        fields.erase(
            std::find_if(fields.begin() + static_cast<ptrdiff_t>(width), fields.end(), comment),
            fields.end());
    }
    std::vector<std::string> joined = fields;
    for (size_t index = std::min(joined.size(), MOST_HEADINGS);
         index-- > 1 && fields.size() > width;)
    {
        const std::string cell = Replaced(joined[index], {{"′", "'"}, {"″", "\""}, {"º", "°"}});
        const bool minutes =
            cell.find_first_of("'\"") != std::string::npos && cell.find("°") == std::string::npos;
        if (minutes || (cell.size() == 1 && cell.find_first_of("NSEW") == 0))
        {
            JoinWithNext(joined, index - 1);
        }
    }
    // Without marks, as in 43 30.36 N, each angle has as many numbers as make the row fit.
    const size_t numbers = joined.size() > width ? (joined.size() - width) / 2 : 0;
    for (size_t index = joined.size(); numbers > 0 && numbers <= 2 && index-- > numbers;)
    {
        const std::string& cell = joined[index];
        if (cell.find_first_not_of("0123456789. ") == cell.size() - 1 &&
            cell.find_last_of("NSEW") == cell.size() - 1 && cell.size() > 1)
        {
            for (size_t count = 0; count < numbers; ++count)
            {
                JoinWithNext(joined, --index);
            }
        }
    }
    if (joined.size() == width)
    {
        fields = std::move(joined);
    }
}

/// Arranges the rows under one possible header.
class Arrangement
{
  public:
    Arrangement(SheetKind sheet, const std::map<std::string, std::string>& given, char delimiter)
        : m_sheet(sheet),
          m_given(given),
          m_delimiter(delimiter)
    {
    }

    bool CouldBeHeader(const CsvRow& row) const
    {
        return row.fields.size() <= MOST_HEADINGS && !RequiredIn(Recognised(row)).empty();
    }

    /// `rows` starts with the header.
    SheetLayout Arrange(std::vector<CsvRow> rows) const
    {
        SheetLayout layout{rows[0], {}, m_delimiter};
        rows.erase(std::remove_if(rows.begin(),
                                  rows.end(),
                                  [&](const CsvRow& row) {
                                      return IsRule(row) || row.fields == layout.header.fields;
                                  }),
                   rows.end());
        // If every row starts with the mark, it is part of the names: #1, #2.
        const bool marksComments = !std::all_of(rows.begin(), rows.end(), IsComment);
        size_t widest = 0;
        size_t narrowest = SIZE_MAX;
        for (size_t index = 0; index < rows.size(); ++index)
        {
            if (!(marksComments && IsComment(rows[index])) && (index > 0 || HasDigit(rows[0], 1)))
            {
                widest = std::max(widest, rows[index].fields.size());
                narrowest = std::min(narrowest, rows[index].fields.size());
            }
        }
        if (widest > 0)
        {
            MendHeader(layout.header.fields, narrowest, widest);
        }
        const bool hasUnits = !rows.empty() && TakeUnits(rows[0], layout.header);
        const std::vector<size_t> required = RequiredIn(Recognised(layout.header));
        for (size_t index = hasUnits ? 1 : 0; index < rows.size(); ++index)
        {
            CsvRow& row = rows[index];
            if (IsComment(row) && (marksComments || !HasNumbers(row, required)))
            {
                const bool wasData =
                    HasNumbers(row, required) || HasNumbers(Unmarked(row), required);
                layout.commentedOut.resize(layout.commentedOut.size() + (wasData ? 1 : 0),
                                           row.line);
                continue;
            }
            if (IsBlankDelimiter(m_delimiter))
            {
                MendCells(row.fields, layout.header.fields.size());
            }
            layout.rows.push_back(std::move(row));
        }
        return layout;
    }

    /// Higher for a likelier header. The first member says whether numbers stand under it.
    std::tuple<bool, bool, size_t, bool> Merit(const SheetLayout& layout, bool commented) const
    {
        const std::vector<SheetColumn> columns = Recognised(layout.header);
        const std::vector<size_t> required = RequiredIn(columns);
        return {!layout.rows.empty() && !required.empty() && HasNumbers(layout.rows[0], required),
                std::all_of(layout.rows.begin(),
                            layout.rows.end(),
                            [&](const CsvRow& row) { return row.fields.size() == columns.size(); }),
                commented ? 0 : std::count_if(columns.begin(), columns.end(), IsMeasure),
                !commented};
    }

    /// Between spaces no cell can be empty, so a short row would shift its values unseen.
    void RequireFit(const SheetLayout& layout) const
    {
        const std::vector<std::string>& headings = layout.header.fields;
        size_t least = IsBlankDelimiter(m_delimiter) ? headings.size() : 0;
        const std::set<std::string>
            optional{"note", "notes", "comment", "comments", "remark", "remarks", "description"};
        while (least > 0 && optional.count(Lowered(headings[least - 1])) > 0)
        {
            --least;
        }
        for (const CsvRow& row : layout.rows)
        {
            const std::string place = "line " + std::to_string(row.line);
            if (row.fields.size() < least)
            {
                throw InputError(place + ": " + std::to_string(row.fields.size()) +
                                 " values stand under " + std::to_string(headings.size()) +
                                 " headings; separate the columns by commas or tabs");
            }
            for (size_t index = headings.size(); index < row.fields.size(); ++index)
            {
                if (!row.fields[index].empty() &&
                    (least == 0 || least == headings.size() || HasDigit(row, least)))
                {
                    throw InputError(place + ": more fields than the header has; " +
                                     (IsBlankDelimiter(m_delimiter)
                                          ? "separate the columns by commas or tabs"
                                          : "is a decimal comma or a name's comma not quoted?"));
                }
            }
        }
    }

  private:
    static bool IsMeasure(const SheetColumn& column)
    {
        return column.quantity != Quantity::TEXT && column.claim != Claim::DOUBTFUL;
    }

    static bool HasNumbers(const CsvRow& row, const std::vector<size_t>& required)
    {
        return std::all_of(required.begin(), required.end(), [&](size_t index) {
            return HasDigit(row, index);
        });
    }

    CsvRow Unmarked(CsvRow row) const
    {
        row.fields[0] = Trimmed(row.fields[0].substr(CommentMarkLength(row.fields[0])));
        if (row.fields[0].empty() && IsBlankDelimiter(m_delimiter))
        {
            row.fields.erase(row.fields.begin());
        }
        return row;
    }

    std::vector<SheetColumn> Recognised(const CsvRow& row) const
    {
        return RecogniseHeadings(row.fields, m_sheet, m_given);
    }

    /// The indices of the numeric columns of a required set; none if no set is complete.
    std::vector<size_t> RequiredIn(const std::vector<SheetColumn>& columns) const
    {
        std::map<std::string, const SheetColumn*> best;
        for (const SheetColumn& column : columns)
        {
            const SheetColumn*& known = best.emplace(column.role, &column).first->second;
            known = column.claim < known->claim ? &column : known;
        }
        for (const std::vector<std::string>& roles : RequiredRoles(m_sheet))
        {
            if (std::all_of(roles.begin(), roles.end(), [&](const std::string& role) {
                    return best.count(role) > 0;
                }))
            {
                std::vector<size_t> indices;
                for (const std::string& role : roles)
                {
                    indices.resize(indices.size() +
                                       (best[role]->quantity == Quantity::TEXT ? 0 : 1),
                                   best[role]->index);
                }
                return indices;
            }
        }
        return {};
    }

    /// Drops a comment mark, and rejoins headings that spaces cut apart, until the rows fit.
    void MendHeader(std::vector<std::string>& fields, size_t narrowest, size_t widest) const
    {
        for (size_t index = fields.size(); m_delimiter == ' ' && index-- > 1;)
        {
            const std::string& field = fields[index];
            if (field.find_first_of("([") == 0 ||
                field.find_first_of(")]") < field.find_first_of("(["))
            {
                JoinWithNext(fields, index - 1);
            }
        }
        // A lone # may also head a column of numbers.
        const size_t mark = CommentMarkLength(fields[0]);
        if (mark < fields[0].size())
        {
            fields[0] = Trimmed(fields[0].substr(mark));
        }
        else if (mark > 0 && (IsBlankDelimiter(m_delimiter) ? narrowest : widest) < fields.size() &&
                 m_delimiter != ',' && m_delimiter != ';')
        {
            fields.erase(fields.begin());
        }
        if (m_delimiter != ' ')
        {
            return;
        }
        const auto quantityOf = [&](const std::string& heading) {
            const SheetColumn column = Recognised({0, {heading}})[0];
            return column.role.empty() ? std::nullopt : std::optional(column.quantity);
        };
        for (size_t index = fields.size(); index-- > 1 && fields.size() > widest;)
        {
            if (IsUnitText(fields[index]) && !quantityOf(fields[index]) &&
                quantityOf(fields[index - 1]).value_or(Quantity::TEXT) != Quantity::TEXT)
            {
                JoinWithNext(fields, index - 1);
            }
        }
        // "Station Name" is joined before "Station Lat".
        for (const bool names : {true, false})
        {
            for (size_t index = fields.size(); index-- > 1 && fields.size() > widest;)
            {
                const Qualifier qualifier = QualifierOf(Lowered(fields[index - 1]));
                const auto quantity = quantityOf(fields[index]);
                if (names
                        ? quantity == Quantity::TEXT &&
                              quantityOf(fields[index - 1] + fields[index]) == Quantity::TEXT
                        : quantity && index > 1 &&
                              (qualifier == Qualifier::WATER || qualifier == Qualifier::INSTRUMENT))
                {
                    JoinWithNext(fields, index - 1);
                }
            }
        }
    }

    /// If the row holds units, as in ERDDAP's files, adds them to the headings.
    bool TakeUnits(const CsvRow& row, CsvRow& header) const
    {
        std::vector<std::string> units = Unmarked(row).fields;
        std::replace(units.begin(), units.end(), std::string("-"), std::string());
        const std::vector<SheetColumn> columns = Recognised(header);
        if (IsBlankDelimiter(m_delimiter) &&
            units.size() ==
                static_cast<size_t>(std::count_if(columns.begin(), columns.end(), IsMeasure)))
        {
            // Columns of text have no unit.
            for (const SheetColumn& column : columns)
            {
                units.insert(units.begin() + static_cast<ptrdiff_t>(column.index),
                             IsMeasure(column) ? 0 : 1,
                             "");
            }
        }
        const std::vector<size_t> required = RequiredIn(columns);
        if (required.empty() ||
            !std::all_of(required.begin(),
                         required.end(),
                         [&](size_t index) {
                             return index < units.size() &&
                                    (units[index].empty() || IsUnitText(units[index]));
                         }) ||
            std::none_of(columns.begin(),
                         columns.end(),
                         [&](const SheetColumn& column) {
                             return IsMeasure(column) && column.index < units.size() &&
                                    IsUnitText(units[column.index]);
                         }) ||
            (IsBlankDelimiter(m_delimiter) && units.size() != columns.size()))
        {
            return false;
        }
        for (size_t index = 0; index < std::min(units.size(), columns.size()); ++index)
        {
            if (IsMeasure(columns[index]) && HasDigit({0, units}, index) &&
                !IsUnitText(units[index]))
            {
                return false;
            }
        }
        for (size_t index = 0; index < std::min(units.size(), columns.size()); ++index)
        {
            if (!units[index].empty() && (IsMeasure(columns[index]) || IsUnitText(units[index])))
            {
                const bool bracketed = units[index].find_first_of("([") == 0;
                header.fields[index] =
                    Trimmed(header.fields[index] + " " +
                            (bracketed ? units[index] : "(" + units[index] + ")"));
            }
        }
        return true;
    }

    SheetKind m_sheet;
    const std::map<std::string, std::string>& m_given;
    char m_delimiter;
};

/// Nothing unless the user gives all required columns by number. The table then needs no header.
std::optional<SheetLayout>
NumberedLayout(const std::string& text,
               SheetKind sheet,
               const std::map<std::string, std::string>& given)
{
    const auto numberOf = [&](const std::string& role) {
        return given.count(role) > 0 ? ColumnNumberIn(given.at(role)) : 0;
    };
    const std::vector<Wording> sets = RequiredRoles(sheet);
    const auto required = std::find_if(sets.begin(), sets.end(), [&](const Wording& roles) {
        return std::all_of(roles.begin(), roles.end(), numberOf);
    });
    const auto isData = [&](const CsvRow& row) {
        return !IsComment(row) &&
               std::all_of(required->begin(), required->end(), [&](const std::string& role) {
                   return RoleNamed(role).quantity == Quantity::TEXT
                              ? numberOf(role) <= row.fields.size()
                              : HasDigit(row, numberOf(role) - 1);
               });
    };
    // Commas come late, since they may be decimal marks.
    for (const char delimiter :
         required == sets.end() ? std::string() : std::string{';', '\t', '|', ',', ' '})
    {
        std::vector<CsvRow> rows = RowsBy(text, delimiter, ROWS_BEFORE_HEADER);
        const auto first = std::find_if(rows.begin(), rows.end(), isData);
        if (first == rows.end())
        {
            continue;
        }
        const std::vector<std::string> cells = first->fields;
        // Some programs head their columns 0, 1, 2.
        if (CountsUp(*first, cells[0].empty() ? 1 : 0) &&
            std::all_of(required->begin(), required->end(), [&](const std::string& role) {
                return std::count(cells.begin(), cells.end(), given.at(role)) > 0;
            }))
        {
            return std::nullopt;
        }
        // A row above with as many cells is a header all the same, unless it is data with a gap.
        const auto start = std::find_if(rows.begin(),
                                        first,
                                        [&](const CsvRow& row) {
                                            return row.fields.size() == cells.size() &&
                                                   !IsComment(row) && !IsRule(row);
                                        }) -
                           rows.begin();
        const bool headed = start < first - rows.begin() &&
                            !HasDigit(rows[start], numberOf(required->back()) - 1) &&
                            !HasDigit(rows[start], numberOf(required->front()) - 1);
        rows = RowsBy(text, delimiter, std::string::npos);
        CsvRow header{rows[start].line, {}};
        while (header.fields.size() < std::min(cells.size(), MOST_HEADINGS))
        {
            header.fields.push_back("column " + std::to_string(header.fields.size() + 1));
        }
        rows.erase(rows.begin(), rows.begin() + start);
        rows.insert(rows.begin(), headed && cells.size() <= MOST_HEADINGS ? 0 : 1, header);
        const Arrangement arrangement(sheet, given, delimiter);
        SheetLayout layout = arrangement.Arrange(std::move(rows));
        arrangement.RequireFit(layout);
        return layout;
    }
    return std::nullopt;
}

} // namespace

size_t
CommentMarkLength(const std::string& text)
{
    // A spreadsheet's error is a bad value, and no comment.
    for (const char* error : {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"})
    {
        if (text.rfind(error, 0) == 0)
        {
            return 0;
        }
    }
    return text.rfind("//", 0) == 0 ? 2 : std::min(text.size(), text.find_first_not_of("#%"));
}

std::vector<CsvRow>
SplitMatrix(const std::string& written)
{
    const std::string text = Replaced(written, {{"],[", "\n"}, {"], [", "\n"}});
    std::string plain;
    bool comment = false;
    for (size_t at = 0; at < text.size(); ++at)
    {
        const bool lineStart = at == 0 || text[at - 1] == '\n';
        comment = lineStart ? CommentMarkLength(text.substr(at, 8)) > 0 : comment;
        const char letter = text[at];
        plain += letter != '\n' && (comment || letter == '[' || letter == ']') ? ' ' : letter;
    }
    const size_t end = plain.find_last_not_of(" \t\n,;");
    const size_t start = plain.rfind('\n', end) + 1;
    const std::string last =
        end == std::string::npos ? "" : Trimmed(plain.substr(start, end - start));
    const std::string_view delimiters = ";\t|,";
    const size_t found = delimiters.find_first_of(last);
    std::vector<CsvRow> rows =
        found == std::string::npos
            ? SplitCsv(Replaced(plain, {{",", " "}, {";", " "}, {"\t", " "}}), ' ')
            : SplitCsv(plain, delimiters[found]);
    for (CsvRow& row : rows)
    {
        while (row.fields.back().empty())
        {
            row.fields.pop_back();
        }
    }
    return rows;
}

bool
CountsUp(const CsvRow& row, size_t first)
{
    const size_t origin = first < row.fields.size() && row.fields[first] == "1" ? 1 : 0;
    for (size_t index = first; index < row.fields.size(); ++index)
    {
        if (row.fields[index] != std::to_string(origin + index - first))
        {
            return false;
        }
    }
    return true;
}

std::optional<SheetLayout>
FindLayout(const std::string& text,
           SheetKind sheet,
           const std::map<std::string, std::string>& given)
{
    if (std::optional<SheetLayout> layout = NumberedLayout(text, sheet, given))
    {
        return layout;
    }

    struct Candidate
    {
        std::tuple<bool, bool, size_t, bool> merit;
        char delimiter;
        ptrdiff_t row;
    };

    std::optional<Candidate> best;
    for (const char delimiter : {',', ';', '\t', '|', WIDE_GAP, ' '})
    {
        const Arrangement arrangement(sheet, given, delimiter);
        const std::vector<CsvRow> top = RowsBy(text, delimiter, ROWS_BEFORE_HEADER + ROWS_SAMPLED);
        for (auto row = top.begin(); row != top.end(); ++row)
        {
            const bool found = best && best->delimiter == delimiter && std::get<0>(best->merit);
            if (found && !IsComment(*row))
            {
                break;
            }
            if (row->fields.size() < 2 || !arrangement.CouldBeHeader(*row))
            {
                continue;
            }
            const auto data = std::find_if_not(row + 1, top.end(), IsComment);
            const auto merit = arrangement.Merit(
                arrangement.Arrange(
                    {row, data + std::min<ptrdiff_t>(ROWS_SAMPLED, top.end() - data)}),
                IsComment(*row));
            // Unknown units may read as headings, and would hide a column that the header names.
            if (best && best->delimiter == delimiter && best->row + 1 == row - top.begin() &&
                top[best->row].fields.size() == row->fields.size() &&
                std::get<2>(best->merit) > std::get<2>(merit))
            {
                continue;
            }
            // Of two comments, the one nearer to the data is the header.
            if (!best || merit > best->merit || (found && merit == best->merit))
            {
                best = {merit, delimiter, row - top.begin()};
            }
        }
        // Only where cells may have been aligned is a second look worth it.
        if (best && std::get<0>(best->merit) && !IsBlankDelimiter(delimiter))
        {
            break;
        }
    }
    // Prose has such words too.
    if (!best || (IsBlankDelimiter(best->delimiter) && !std::get<0>(best->merit) &&
                  !std::get<1>(best->merit)))
    {
        return std::nullopt;
    }
    const Arrangement arrangement(sheet, given, best->delimiter);
    std::vector<CsvRow> rows = RowsBy(text, best->delimiter, std::string::npos);
    rows.erase(rows.begin(), rows.begin() + best->row);
    SheetLayout layout = arrangement.Arrange(std::move(rows));
    arrangement.RequireFit(layout);
    return layout;
}

} // namespace ns3::delaysched
