// SPDX-License-Identifier: GPL-2.0-only

// Every delimiter is tried on the top of the file. The header is the row that has the required
// columns, and numbers under them.

#include "io/read/sheet-layout.h"

#include "io/read/size-limits.h"
#include "io/read/spaced-cells.h"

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
IsComment(const CsvRow& row)
{
    return CommentMarkLength(row.fields[0]) > 0;
}

/// Such as ------ under a header.
bool
IsRule(const CsvRow& row)
{
    return all_of(row.fields, [](auto& cell) { return cell.empty() || MadeOf(cell, "-=+:_ "); });
}

bool
HasDigit(const CsvRow& row, size_t index)
{
    return index < row.fields.size() && HasDigits(row.fields[index]);
}

bool
HasNumbers(const CsvRow& row, const SheetColumns& columns)
{
    return all_of(columns, [&](const SheetColumn& column) { return HasDigits(column.In(row)); });
}

/// What speaks for a row as the header, the weightiest first.
struct HeaderMerit
{
    bool hasNumbers = false; ///< they stand under its required columns
    bool allRowsFit = false;
    size_t measures = 0; ///< its columns of numbers, unless it is a comment
    bool uncommented = false;

    auto Rank() const
    {
        return std::tie(hasNumbers, allRowsFit, measures, uncommented);
    }
};

/// Arranges a text's rows as one delimiter cuts them.
struct Arrangement
{
    const std::string& text;
    const SheetQuery& query;
    char delimiter;
    bool blank = delimiter == ' ' || delimiter == WIDE_GAP;

    std::vector<CsvRow> Rows(size_t most) const
    {
        if (blank)
        {
            return SplitCsv(WithGapsMarked(text, delimiter), delimiter, most);
        }
        return SplitCsv(text, delimiter, most);
    }

    SheetLayout Arrange(const CsvRow& header, std::vector<CsvRow> rows) const
    {
        SheetLayout layout{header, {}, delimiter};
        boost::remove_erase_if(rows, [&](auto& row) {
            return IsRule(row) || row.fields == header.fields;
        });
        // If every row starts with the mark, it is part of the names: #1, #2.
        const bool marksComments = !all_of(rows, IsComment);
        std::set<size_t> widths;
        for (const CsvRow& row : rows)
        {
            if (!(marksComments && IsComment(row)) && (&row != rows.data() || HasDigit(row, 1)))
            {
                widths.insert(row.fields.size());
            }
        }
        if (!widths.empty())
        {
            MendHeader(layout.header.fields, *widths.begin(), *widths.rbegin());
        }
        const bool hasUnits = !rows.empty() && TakeUnits(rows[0], layout.header.fields);
        const SheetColumns columns = query.Recognise(layout.header.fields);
        const SheetColumns required = query.RequiredIn(columns);
        for (auto row = rows.begin() + (hasUnits ? 1 : 0); row != rows.end(); ++row)
        {
            if (!IsComment(*row) || (!marksComments && HasNumbers(*row, required)))
            {
                if (blank)
                {
                    MendCells(row->fields, columns);
                }
                layout.rows.push_back(std::move(*row));
            }
            else if (HasNumbers(*row, required) || HasNumbers(Unmarked(*row), required))
            {
                layout.commentedOut.push_back(LineOf(*row) +
                                              ": left out a row that is commented out");
            }
        }
        return layout;
    }

    HeaderMerit MeritOf(const CsvRow& header, std::vector<CsvRow> sample) const
    {
        const SheetLayout layout = Arrange(header, std::move(sample));
        const SheetColumns columns = query.Recognise(layout.header.fields);
        const SheetColumns required = query.RequiredIn(columns);
        HeaderMerit merit;
        merit.hasNumbers =
            !layout.rows.empty() && !required.empty() && HasNumbers(layout.rows[0], required);
        merit.allRowsFit =
            all_of(layout.rows, [&](auto& row) { return row.fields.size() == columns.size(); });
        merit.uncommented = !IsComment(header);
        if (merit.uncommented)
        {
            merit.measures = boost::count_if(columns, std::mem_fn(&SheetColumn::IsMeasure));
        }
        return merit;
    }

    /// The whole text under this header, from its row `first` on.
    SheetLayout Whole(const CsvRow& header, ptrdiff_t first) const
    {
        std::vector<CsvRow> rows = Rows(std::string::npos);
        rows.erase(rows.begin(), rows.begin() + first);
        SheetLayout layout = Arrange(header, std::move(rows));
        const Strings& headings = layout.header.fields;
        // Between spaces no cell can be empty, so a short row would shift its values unseen.
        size_t least = blank ? headings.size() : 0;
        while (least > 0 && IsOneOf(Lowered(headings[least - 1]),
                                    "note|notes|comment|comments|remark|remarks|description"))
        {
            --least;
        }
        const std::string cure = blank ? "separate the columns by commas or tabs"
                                       : "is a decimal comma or a name's comma not quoted?";
        for (const CsvRow& row : layout.rows)
        {
            REFUSE_IF(row.fields.size() < least,
                      LineOf(row) + ": " + std::to_string(row.fields.size()) +
                          " values stand under " + std::to_string(headings.size()) + " headings; " +
                          cure);
            const bool inNote = least > 0 && least < headings.size() && !HasDigit(row, least);
            for (size_t index = headings.size(); !inNote && index < row.fields.size(); ++index)
            {
                REFUSE_IF(!row.fields[index].empty(),
                          LineOf(row) + ": more fields than the header has; " + cure);
            }
        }
        return layout;
    }

    CsvRow Unmarked(CsvRow row) const
    {
        row.fields[0] = Trimmed(row.fields[0].substr(CommentMarkLength(row.fields[0])));
        if (blank && row.fields[0].empty())
        {
            row.fields.erase(row.fields.begin());
        }
        return row;
    }

    /// Drops a comment mark, and rejoins headings that spaces cut apart, until the rows fit.
    void MendHeader(Strings& fields, size_t narrowest, size_t widest) const
    {
        if (delimiter == ' ')
        {
            Rejoin(fields, AS_FEW_AS_CAN_BE, [](const std::string& field, size_t) {
                const size_t opening = field.find_first_of("([");
                return opening == 0 || field.find_first_of(")]") < opening;
            });
        }
        // A lone # may also head a column of numbers.
        const size_t mark = CommentMarkLength(fields[0]);
        if (mark < fields[0].size())
        {
            fields[0] = Trimmed(fields[0].substr(mark));
        }
        else if (mark > 0 && (blank ? narrowest : widest) < fields.size() && delimiter != ',' &&
                 delimiter != ';')
        {
            fields.erase(fields.begin());
        }
        if (delimiter == ' ')
        {
            RejoinHeadings(fields, widest);
        }
    }

    void RejoinHeadings(Strings& fields, size_t few) const
    {
        const auto quantityOf = [&](const std::string& heading) {
            const SheetColumn column = query.Recognise({heading})[0];
            return column.role.empty() ? std::nullopt : std::optional(column.quantity);
        };
        Rejoin(fields, few, [&](const std::string& field, size_t index) {
            return IsUnitText(field) && !quantityOf(field) &&
                   quantityOf(fields[index - 1]).value_or(Quantity::TEXT) != Quantity::TEXT;
        });
        // "Station Name" is joined before "Station Lat".
        Rejoin(fields, few, [&](const std::string& field, size_t index) {
            return quantityOf(field) == Quantity::TEXT &&
                   quantityOf(fields[index - 1] + field) == Quantity::TEXT;
        });
        Rejoin(fields, few, [&](const std::string& field, size_t index) {
            const Qualifier of = QualifierOf(Lowered(fields[index - 1]));
            return quantityOf(field) && index > 1 &&
                   (of == Qualifier::WATER || of == Qualifier::INSTRUMENT);
        });
    }

    /// If the row holds units, as in ERDDAP's files, adds them to the headings.
    bool TakeUnits(const CsvRow& row, Strings& headings) const
    {
        CsvRow units = Unmarked(row);
        Strings& cells = units.fields;
        std::replace(cells.begin(), cells.end(), std::string("-"), std::string());
        const SheetColumns columns = query.Recognise(headings);
        SheetColumns measures = columns;
        boost::remove_erase_if(measures, [](auto& column) { return !column.IsMeasure(); });
        // Between spaces, the columns of text leave no cell.
        if (blank && cells.size() == measures.size())
        {
            for (const SheetColumn& column : columns)
            {
                if (!column.IsMeasure())
                {
                    cells.insert(cells.begin() + column.index, "");
                }
            }
        }
        const auto hasUnit = [&](auto& column) { return IsUnitText(column.In(units)); };
        const auto hasNumber = [&](auto& it) { return HasDigits(it.In(units)) && !hasUnit(it); };
        const auto fits = [&](const SheetColumn& column) {
            return column.index < cells.size() && (column.In(units).empty() || hasUnit(column));
        };
        const SheetColumns required = query.RequiredIn(columns);
        if (required.empty() || !all_of(required, fits) || !any_of(measures, hasUnit) ||
            any_of(measures, hasNumber) || (blank && cells.size() != columns.size()))
        {
            return false;
        }
        for (const SheetColumn& column : columns)
        {
            const std::string& unit = column.In(units);
            const bool ofTime = UnitsOf(Quantity::ELAPSED).count(Lowered(unit)) > 0;
            if (!unit.empty() && (column.IsMeasure() || hasUnit(column) || ofTime))
            {
                const bool bare = unit.find_first_of("([") != 0;
                headings[column.index] =
                    Trimmed(column.heading + (bare ? " (" + unit + ")" : " " + unit));
            }
        }
        return true;
    }
};

/// For a user who gives these required columns by number. The table then needs no header.
std::optional<SheetLayout>
NumberedLayout(const std::string& text, const SheetQuery& query, const Strings& roles)
{
    const auto isData = [&](const CsvRow& row) {
        return !IsComment(row) && all_of(roles, [&](const std::string& role) {
            const size_t index = query.NumberOf(role) - 1;
            const bool isText = RoleNamed(role).quantity == Quantity::TEXT;
            return isText ? index < row.fields.size() : HasDigit(row, index);
        });
    };
    // Commas come late, since they may be decimal marks.
    for (const char delimiter : {';', '\t', '|', ',', ' '})
    {
        const Arrangement arrangement{text, query, delimiter};
        const std::vector<CsvRow> top = arrangement.Rows(ROWS_BEFORE_HEADER);
        const auto first = boost::find_if(top, isData);
        if (first == top.end())
        {
            continue;
        }
        const Strings& cells = first->fields;
        // Some programs head their columns 0, 1, 2.
        if (CountsUp(*first, cells[0].empty() ? 1 : 0) &&
            all_of(roles, [&](auto& role) { return any_of_equal(cells, query.given.at(role)); }))
        {
            break;
        }
        // A row above with as many cells is a header all the same, unless it is data with a gap.
        const auto start = std::find_if(top.begin(), first, [&](const CsvRow& row) {
            return row.fields.size() == cells.size() && !IsComment(row) && !IsRule(row);
        });
        const bool headed = start < first && cells.size() <= MOST_HEADINGS &&
                            !HasDigit(*start, query.NumberOf(roles.back()) - 1) &&
                            !HasDigit(*start, query.NumberOf(roles.front()) - 1);
        CsvRow header{start->line, headed ? start->fields : Strings()};
        while (header.fields.size() < std::min(cells.size(), MOST_HEADINGS))
        {
            header.fields.push_back("column " + std::to_string(header.fields.size() + 1));
        }
        return arrangement.Whole(header, start - top.begin());
    }
    return std::nullopt;
}

/// Keeps the likeliest header among the rows that each delimiter cuts.
class HeaderSearch
{
  public:
    void Try(const Arrangement& arrangement)
    {
        const std::vector<CsvRow> top = arrangement.Rows(ROWS_BEFORE_HEADER + ROWS_SAMPLED);
        for (auto row = top.begin(); row != top.end(); ++row)
        {
            if (HasBestOf(arrangement) && m_merit.hasNumbers && !IsComment(*row))
            {
                return;
            }
            if (!CouldBeHeader(arrangement, *row))
            {
                continue;
            }
            const auto data = std::find_if_not(row + 1, top.end(), IsComment);
            const auto end = data + std::min<ptrdiff_t>(ROWS_SAMPLED, top.end() - data);
            Offer(arrangement, *row, row - top.begin(), arrangement.MeritOf(*row, {row, end}));
        }
    }

    bool FoundNumbers() const
    {
        return m_merit.hasNumbers;
    }

    std::optional<SheetLayout> Layout() const
    {
        // Prose has such words too, but among many others.
        const bool dense = m_merit.measures > 1 && 2 * m_merit.measures >= m_header.fields.size();
        if (!m_best || (m_best->blank && !m_merit.hasNumbers && !m_merit.allRowsFit && !dense))
        {
            return std::nullopt;
        }
        return m_best->Whole(m_header, m_headerAt);
    }

  private:
    bool HasBestOf(const Arrangement& arrangement) const
    {
        return m_best && m_best->delimiter == arrangement.delimiter;
    }

    bool CouldBeHeader(const Arrangement& arrangement, const CsvRow& row) const
    {
        if (row.fields.size() < 2 || row.fields.size() > MOST_HEADINGS)
        {
            return false;
        }
        const SheetQuery& query = arrangement.query;
        const SheetColumns required = query.RequiredIn(query.Recognise(row.fields));
        if (required.empty())
        {
            return false;
        }
        // Under a header, the N and E of angles are no headings.
        return !(HasBestOf(arrangement) && required[0].claim == Claim::DOUBTFUL &&
                 any_of(row.fields, HasDigits));
    }

    void Offer(const Arrangement& arrangement,
               const CsvRow& row,
               ptrdiff_t at,
               const HeaderMerit& merit)
    {
        const bool underBest = HasBestOf(arrangement);
        // Unknown units may read as headings, and would hide a column that the header names.
        if (underBest && at == m_headerAt + 1 && row.fields.size() == m_header.fields.size() &&
            merit.measures < m_merit.measures)
        {
            return;
        }
        // Of two comments, the one nearer to the data is the header.
        const bool nearer = underBest && merit.hasNumbers && merit.Rank() == m_merit.Rank();
        if (!m_best || merit.Rank() > m_merit.Rank() || nearer)
        {
            m_best.emplace(arrangement);
            m_merit = merit;
            m_header = row;
            m_headerAt = at;
        }
    }

    std::optional<Arrangement> m_best;
    HeaderMerit m_merit;
    CsvRow m_header{};
    ptrdiff_t m_headerAt = 0;
};

} // namespace

size_t
CommentMarkLength(const std::string& text)
{
    // A spreadsheet's error is a bad value, and no comment.
    const auto errors = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"};
    const auto opens = [&](const char* opening) { return text.rfind(opening, 0) == 0; };
    const size_t length = opens("//") ? 2 : std::min(text.size(), text.find_first_not_of("#%"));
    return length > 0 && any_of(errors, opens) ? 0 : length;
}

bool
CountsUp(const CsvRow& row, size_t first)
{
    size_t next = first < row.fields.size() && row.fields[first] == "1" ? 1 : 0;
    return std::all_of(row.fields.begin() + first, row.fields.end(), [&](const std::string& cell) {
        return cell == std::to_string(next++);
    });
}

std::optional<SheetLayout>
FindLayout(const std::string& text, const SheetQuery& query)
{
    if (query.kind == SheetKind::CHANNEL)
    {
        RequireShortList(text);
    }
    else
    {
        RequireFewCells(text,
                        query.kind == SheetKind::POSITIONS ? MAX_SITE_CELLS : MAX_TABLE_CELLS);
    }
    for (const Strings& roles : RequiredRoles(query.kind))
    {
        const bool numbered = all_of(roles, [&](auto& role) { return query.NumberOf(role) > 0; });
        if (auto layout = numbered ? NumberedLayout(text, query, roles) : std::nullopt)
        {
            return layout;
        }
    }
    HeaderSearch search;
    for (const char delimiter : {',', ';', '\t', '|', WIDE_GAP, ' '})
    {
        const Arrangement arrangement{text, query, delimiter};
        search.Try(arrangement);
        // Only where cells may have been aligned is a second look worth it.
        if (search.FoundNumbers() && !arrangement.blank)
        {
            break;
        }
    }
    return search.Layout();
}

} // namespace ns3::delaysched
