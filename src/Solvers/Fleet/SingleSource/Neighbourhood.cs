using Lineup.Tree;
using Lineup.Work;
using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>
/// Now and then fixes all on which a node's shares agree with the best plan, and searches the rest for a few nodes (Danna, Rothberg and
/// Le Pape, <i>Exploring relaxation induced neighborhoods to improve MIP solutions</i>). It only offers plans, and gives no bound.
/// </summary>
internal sealed class Neighbourhood(SingleSourceModel model)
{
    /// <summary>A share above this agrees with a plan that takes it.</summary>
    private const double Agreed = 0.9;

    /// <summary>The searches that find nothing take this share of the tree's work.</summary>
    private const double Share = 0.15;
    private const int MostNodes = 100;

    /// <summary>With more than this share of the jobs left free, the rest is hardly easier than the whole.</summary>
    private const double MostFree = 0.5;

    private readonly Domain near = new(model);
    private readonly Pseudocosts pseudocosts = new();
    private SingleSourceNodes? nested;
    private Assignment? plan;
    private byte[]? saved;

    /// <summary>The work that it may still spend.</summary>
    private double credit;

    /// <summary>Searches near a node whose ascent has just taken so much work, if that is due.</summary>
    public void Consider(PairNode node, Domain domain, Shares shares, long work, SearchContext context)
    {
        Incumbent best = context.Best;
        credit += Share * work;
        if (best.Plan is not null && best.Plan != saved)
        {
            saved = best.Plan;
            plan = Assignment.Read(model, saved) ?? plan;
        }

        if (credit <= 0 || plan is null || node.Depth == 0 || !Restrict(plan, domain, shares))
        {
            return;
        }

        nested ??= new SingleSourceNodes(model);
        long before = WorkClock.Now;
        double cost = best.Cost;
        PairNode start = node with { Least = 0, Most = near.Most, Bound = model.LeastCost, Origin = default };
        near.Write(start);
        TreeSearch.From(nested, start, context.Nested(MostNodes, pseudocosts), memory: 0);
        credit -= best.Cost < cost ? 0 : WorkClock.Now - before + (10L * model.Job.Length);
    }

    /// <summary>Makes the neighbourhood, and says whether it is small enough.</summary>
    private bool Restrict(Assignment plan, Domain domain, Shares shares)
    {
        int free = 0;
        foreach (int pair in plan.Pairs)
        {
            free += Agrees(pair) ? 0 : 1;
        }

        if (free > MostFree * model.Jobs)
        {
            return false;
        }

        near.Fill();
        for (int product = 0; product < model.Products; product++)
        {
            double share = plan.Kinds[product] == Developed ? shares.OfProduct[product] : 1 - shares.OfProduct[product];
            if (share > Agreed)
            {
                near.Forbid(product, 1 - plan.Kinds[product]);
            }
        }

        foreach (int pair in plan.Pairs)
        {
            if (Agrees(pair))
            {
                near.Assign(pair);
            }
        }

        return true;

        bool Agrees(int pair) => domain.Has(pair) && (domain.FixedPair[model.Job[pair]] == pair || shares.OfPair[pair] > Agreed);
    }
}
