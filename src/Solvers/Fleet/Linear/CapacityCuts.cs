using Lineup.Linear.Cuts;
using Lineup.Linear.Simplex;

namespace Lineup.Fleet.Linear;

/// <summary>The row Σ uⱼ·xⱼ ≤ n + lasting of a product in a period.</summary>
/// <param name="Owned">The column n, or -1.</param>
/// <param name="Developed">A column y with every xⱼ ≤ y, or -1 where stock can work.</param>
/// <param name="Lasting">The stock that is never sold.</param>
/// <param name="IsWhole">Whether n is whole.</param>
internal readonly record struct CapacitySlot(int Owned, int Developed, double Lasting, bool IsWhole);

/// <summary>
/// The rows xⱼ ≤ y, and for whole units the residual capacity inequalities (Magnanti, Mirchandani and Vachani, <i>The convex hull of two
/// core capacitated network design problems</i>): where some jobs S need b = u(S) − lasting units, with r = b − (⌈b⌉ − 1),
/// Σ uⱼ·(y − xⱼ) over S ≥ r·(⌈b⌉·y − n). The most violated S holds the jobs whose xⱼ / y is above the fractional part of n / y (Atamtürk
/// and Rajan, <i>On splittable and unsplittable flow capacitated network design arc-set polyhedra</i>).
/// </summary>
internal sealed class CapacityCuts
{
    private const double LeastViolation = 1e-5;

    private readonly List<(CapacitySlot Slot, Entry[] Shares)> slots = [];
    private readonly List<Entry> chosen = [];

    /// <summary>Takes a row, with the units of each share.</summary>
    public void Add(CapacitySlot slot, Entry[] shares) => slots.Add((slot, shares));

    public void Separate(ReadOnlySpan<double> values, List<Cut> cuts)
    {
        foreach ((CapacitySlot slot, Entry[] shares) in slots)
        {
            if (slot.Owned < 0 || values[slot.Owned] < 1e-9)
            {
                continue;
            }

            double developed = slot.Developed < 0 ? 1 : values[slot.Developed];
            foreach (Entry share in developed < 1 - LeastViolation ? shares : [])
            {
                if (values[share.Index] > developed + LeastViolation)
                {
                    cuts.Add(new Cut([new Entry(slot.Developed, 1), new Entry(share.Index, -1)], 0));
                }
            }

            if (slot.IsWhole && developed > LeastViolation)
            {
                SeparateResidual(slot, shares, developed, values, cuts);
            }
        }
    }

    private void SeparateResidual(CapacitySlot slot, Entry[] shares, double developed, ReadOnlySpan<double> values, List<Cut> cuts)
    {
        double owned = values[slot.Owned] / developed;
        double threshold = developed * (owned - Math.Floor(owned));
        double need = -slot.Lasting;
        double idle = 0;
        chosen.Clear();
        foreach (Entry share in shares)
        {
            if (values[share.Index] > threshold)
            {
                chosen.Add(share with { Value = -share.Value });
                need += share.Value;
                idle += share.Value * (developed - values[share.Index]);
            }
        }

        // A need that is whole but for rounding must not count as one unit more.
        double units = Math.Ceiling(need);
        double rest = need - (units - 1) - (1e-12 * (need + slot.Lasting));
        if (rest > 1e-3 && (rest * ((units * developed) - values[slot.Owned])) - idle > 1e-3)
        {
            double side = (rest * units) - (need + slot.Lasting);
            chosen.Add(new Entry(slot.Owned, rest));
            chosen.AddRange(slot.Developed < 0 ? [] : [new Entry(slot.Developed, -side)]);
            cuts.Add(new Cut([.. chosen], slot.Developed < 0 ? side : 0));
        }
    }
}
