// SPDX-License-Identifier: GPL-2.0-only

#include "support.h"

#include <fstream>
#include <numeric>

namespace ns3::delaysched
{

void
ForSeeds(unsigned count, const std::function<void(std::mt19937&)>& check)
{
    for (unsigned seed = 1; seed <= count && !testing::Test::HasFailure(); ++seed)
    {
        SCOPED_TRACE("seed " + std::to_string(seed));
        std::mt19937 random(seed);
        EXPECT_NO_THROW(check(random));
    }
}

int
Between(std::mt19937& random, int least, int most)
{
    return least + static_cast<int>(random() % (most - least + 1));
}

Network
RandomNetwork(std::mt19937& random, int links, int reach, bool hyper)
{
    Network network(links);
    for (int count = Between(random, links, 3 * links); count > 0; --count)
    {
        const uint32_t link = Between(random, 0, links - 1);
        std::vector<Cell> with(hyper ? Between(random, 1, 3) : 1);
        for (Cell& cell : with)
        {
            cell = {static_cast<uint32_t>(Between(random, 0, links - 1)),
                    Between(random, -reach, reach)};
        }
        if (with[0].link != link || (with[0].offset != 0 && count % 3 == 0))
        {
            network.AddCollision(link, with);
        }
    }
    return network;
}

Schedule
RandomSchedule(std::mt19937& random, uint32_t links, int period, int percent)
{
    Schedule schedule(links, period);
    for (uint32_t link = 0; link < links; ++link)
    {
        for (int slot = 0; slot < period; ++slot)
        {
            schedule.Set(link, slot, Between(random, 1, 100) <= percent);
        }
    }
    return schedule;
}

std::vector<Rational>
RandomWeights(std::mt19937& random, uint32_t count, int least)
{
    std::vector<Rational> weights(count);
    for (Rational& weight : weights)
    {
        weight = Between(random, least, 9);
    }
    return weights;
}

Deployment
RandomDeployment(std::mt19937& random, int nodes, double side)
{
    Deployment deployment;
    const auto coordinate = [&] { return side * Between(random, 0, 1000000) / 1e6; };
    for (int node = 0; node < nodes; ++node)
    {
        deployment.nodes.push_back("n" + std::to_string(node));
        deployment.positions.push_back({coordinate(), coordinate(), -coordinate() / 50});
    }
    return deployment;
}

Rational
Dot(const std::vector<Rational>& a, const std::vector<Rational>& b)
{
    return std::inner_product(a.begin(), a.end(), b.begin(), Rational());
}

SolveOptions
Maximising(Objective objective, std::vector<Rational> weights, int64_t work)
{
    SolveOptions options;
    options.objective = objective;
    options.weights = std::move(weights);
    options.limits.work = work;
    return options;
}

Scenario
Case(const std::string& name)
{
    return LoadScenario(name.find("line:") == 0 ? name : SOURCE_DIR "/test/cases/" + name);
}

Network
NetworkOf(const Scenario& scenario)
{
    return scenario.network ? *scenario.network
                            : ToNetwork(*scenario.deployment, ChooseTiming(*scenario.deployment));
}

testing::AssertionResult
Mentions(const std::string& text, const std::string& part)
{
    return testing::AssertionResult(text.find(part) != std::string::npos)
           << "looked for '" << part << "' in: " << text.substr(0, 500);
}

Scratch::Scratch()
{
    std::string pattern = std::filesystem::temp_directory_path() / "delay-sched-XXXXXX";
    m_folder = mkdtemp(pattern.data());
}

Scratch::~Scratch()
{
    std::filesystem::remove_all(m_folder);
}

std::string
Scratch::Write(const std::string& name, const std::string& bytes) const
{
    std::ofstream(PathOf(name), std::ios::binary) << bytes;
    return PathOf(name);
}

std::string
Scratch::Read(const std::string& name) const
{
    std::ostringstream text;
    text << std::ifstream(PathOf(name), std::ios::binary).rdbuf();
    return text.str();
}

} // namespace ns3::delaysched
