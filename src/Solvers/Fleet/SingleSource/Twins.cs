using static Lineup.Fleet.SingleSource.SingleSourceModel;

namespace Lineup.Fleet.SingleSource;

/// <summary>
/// Products that are alike in everything. Where a node also leaves them the same states and jobs, the branch that bars something from one
/// can bar it from all, since the other branch holds a renaming of every plan that this loses (Ostrowski, Linderoth, Rossi and Smriglio,
/// <i>Orbital branching</i>).
/// </summary>
internal sealed class Twins
{
    private readonly SingleSourceModel model;

    /// <summary>By product: the first of its kind.</summary>
    private readonly int[] firsts;

    public Twins(SingleSourceModel model)
    {
        this.model = model;
        firsts = new int[model.Products];
        var firstByHash = new Dictionary<int, int>();
        for (int product = 0; product < firsts.Length; product++)
        {
            var hash = default(HashCode);
            for (int pair = model.FirstPair[product]; pair < model.FirstPair[product + 1]; pair++)
            {
                hash.Add(model.Job[pair]);
                hash.Add(model.Cost[pair] + model.Units[pair]);
            }

            hash.Add(model.Instance.Index.Terms[product]);
            int key = hash.ToHashCode();
            firsts[product] = firstByHash.TryGetValue(key, out int first) && AreAlike(first, product) ? first : firstByHash[key] = product;
        }
    }

    /// <summary>The products that a domain cannot tell from one, itself included.</summary>
    public List<int> OrbitOf(int product, Domain domain)
    {
        var orbit = new List<int>();
        for (int other = firsts[product]; other < firsts.Length; other++)
        {
            if (firsts[other] == firsts[product] && AreLeftAlike(product, other, domain))
            {
                orbit.Add(other);
            }
        }

        return orbit;
    }

    private bool AreLeftAlike(int one, int other, Domain domain)
    {
        int offset = model.FirstPair[other] - model.FirstPair[one];
        for (int pair = model.FirstPair[one]; pair < model.FirstPair[one + 1]; pair++)
        {
            if (domain.Has(pair) != domain.Has(pair + offset))
            {
                return false;
            }
        }

        return domain.Allows(one, Developed) == domain.Allows(other, Developed)
            && domain.Allows(one, Undeveloped) == domain.Allows(other, Undeveloped);
    }

    private bool AreAlike(int one, int other)
    {
        Range pairs = model.FirstPair[one]..model.FirstPair[one + 1];
        Range otherPairs = model.FirstPair[other]..model.FirstPair[other + 1];
        return model.Job.AsSpan(pairs).SequenceEqual(model.Job.AsSpan(otherPairs))
            && Array.TrueForAll([model.Cost, model.Units, model.Emissions], row => row.AsSpan(pairs).SequenceEqual(row.AsSpan(otherPairs)))
            && HaveLike(Developed)
            && HaveLike(Undeveloped);

        bool HaveLike(int kind) => model.HasState(one, kind) && model.HasState(other, kind)
            ? AreAlike(model.StateOf(one, kind), model.StateOf(other, kind))
            : model.HasState(one, kind) == model.HasState(other, kind);
    }

    private static bool AreAlike(ProductState one, ProductState other) =>
        one.Cost == other.Cost && one.Spend == other.Spend && one.Curve.Pieces.AsSpan().SequenceEqual(other.Curve.Pieces);
}
