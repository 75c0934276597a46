// SPDX-License-Identifier: GPL-2.0-only

#include "commands.h"
#include "console.h"

#include <csignal>
#include <filesystem>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace ns3::delaysched
{

namespace
{

/// Finds out before the work, not after it, that a result could not be saved.
void
CheckOutputs(const Arguments& arguments)
{
    namespace fs = std::filesystem;
    std::vector<std::string> inputs{arguments.Text("scenario"), arguments.Text("--delivery")};
    for (const Arguments& schedule : arguments.Each("--schedule", '\n'))
    {
        inputs.push_back(schedule.Text("--schedule"));
    }
    for (const char* option :
         {"--report", "--csv", "--dot", "--reduced-dot", "--ascii", "--out", "--figure"})
    {
        if (!arguments.Has(option))
        {
            continue;
        }
        const fs::path path = arguments.Text(option);
        std::error_code error;
        if (path.empty() || fs::is_directory(path, error) ||
            access((fs::exists(path, error) ? path : path.parent_path() / ".").c_str(), W_OK) != 0)
        {
            throw InputError(std::string(option) + ": '" + path.string() + "' cannot be written");
        }
        for (const std::string& input : inputs)
        {
            if (fs::equivalent(path, input, error))
            {
                throw InputError(std::string(option) + ": '" + path.string() +
                                 "' is an input, and would be lost");
            }
        }
    }
}

int
Run(int argc, char** argv)
{
    const std::map<std::string, int (*)(const Arguments&)> commands{
        {"solve", SolveCommand},
        {"verify", VerifyCommand},
        {"simulate", SimulateCommand},
        {"compare", CompareCommand},
        {"sweep", SweepCommand},
        {"graph", GraphCommand},
        {"region", RegionCommand},
        {"reproduce", ReproduceCommand}};
    const std::optional<Arguments> arguments = Arguments::Parse(argc, argv);
    if (!arguments)
    {
        return 0;
    }
    CheckOutputs(*arguments);
    return commands.at(arguments->Command())(*arguments);
}

} // namespace

void
SaveIfAsked(const Arguments& arguments,
            const std::string& option,
            const std::function<std::string()>& text)
{
    if (arguments.Has(option))
    {
        SaveFile(arguments.Text(option), text());
    }
}

} // namespace ns3::delaysched

int
main(int argc, char** argv)
{
    using namespace ns3::delaysched;
#ifdef __GLIBC__
    // The solver frees and takes large blocks often; faulting in fresh pages costs more than it.
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
#endif
    try
    {
        return Run(argc, argv);
    }
    catch (const InputError& error)
    {
        Complain("error", error.what());
        return 2;
    }
    catch (const LimitError& error)
    {
        Complain("limit", error.what());
        return 3;
    }
    catch (const InterruptedError& error)
    {
        Complain("interrupted", error.what());
        return 128 + SIGINT;
    }
    catch (const std::bad_alloc&)
    {
        Complain("limit", "out of memory");
        return 3;
    }
    catch (const std::exception& error)
    {
        Complain("internal error", error.what());
        return 70;
    }
}
