using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Lineup.Work;
using static Lineup.Lagrangian.AscentParameters;

namespace Lineup.Lagrangian;

/// <summary>
/// Subgradient optimisation of a node's L(λ), in primal-dual form: each subproblem's solution enters the subgradient with its
/// weight, not all or nothing. That removes the zigzag of items going in and out, so a warm start needs some twenty steps, and it
/// leaves the fractional solution to branch on.
/// </summary>
/// <remarks>
/// <para>
/// A step is that of Chambolle and Pock, <i>A first-order primal-dual algorithm for convex problems with applications to imaging</i>,
/// with momentum: w′ = Π(w − τ·T·v(λ)); g = b − Σₖ (2w′ − w)ₖ·aₖ; d′ = β·d + g; λ′ = clamp(λ + σ·S·d′). S and T are diagonal. Sⱼ is the
/// height of λⱼ above its floor, and Tₖ = 1 / Σⱼ |aₖⱼ|·Sⱼ·max(1, nⱼ·σ·τ / κ), where nⱼ counts the moving options that cover row j. By
/// Gershgorin's theorem, σ·τ·‖S^½ A T^½‖² is then at most κ on those options, whatever the shape. σ falls, and τ rises, with each step that
/// gains nothing.
/// </para>
/// <para>
/// It only looks for good multipliers. No bound rests on its arithmetic: that is <see cref="Relaxation.Certify"/>'s job.
/// A step costs one pricing and one covering, plus O(rows + options), and allocates nothing.
/// </para>
/// </remarks>
internal sealed class Ascent(Relaxation relaxation)
{
    private readonly Floats multipliers = new(relaxation.Rows);
    private readonly Floats best = new(relaxation.Rows);
    private readonly Floats lower = new(relaxation.Rows);
    private readonly Floats upper = new(relaxation.Rows);
    private readonly Floats scale = new(relaxation.Rows);
    private readonly Floats direction = new(relaxation.Rows);
    private readonly Floats subgradient = new(relaxation.Rows);
    private readonly OptionWeights weights = new();
    private Pace pace;

    /// <summary>How many steps it has taken in all.</summary>
    public long Steps { get; private set; }

    /// <summary>The highest L(λ) of the last ascent, as its own arithmetic saw it. It is no bound.</summary>
    public double Estimate => pace.Best;

    public bool IsOver => pace.Taken >= pace.Most;

    /// <summary>1 / Tₖ: how much of the rows' multipliers each option covers.</summary>
    public ReadOnlySpan<float> Covered => weights.Covered;

    /// <summary>The multipliers that <see cref="End"/> gave the node.</summary>
    public Floats Best => best;

    private float PrimalStep => StepProduct / pace.Step;

    /// <summary>Starts from the node's multipliers and weights, loads the relaxation and prices once.</summary>
    /// <param name="node">The node.</param>
    /// <param name="cutoff">The bound that would close it.</param>
    /// <param name="effort">How hard to try.</param>
    /// <returns>Whether every row can still be covered.</returns>
    public bool Begin(OptionNode node, double cutoff, Effort effort)
    {
        if (!relaxation.Propagate(node, lower, upper))
        {
            return false;
        }

        node.Multipliers.CopyTo(multipliers.Values);
        (float meanScale, float totalScale) = SetScales(Math.Min(effort.Radius * relaxation.RadiusShare, relaxation.LargestRadius));
        relaxation.Load(node.Options, upper);
        weights.Begin(node);
        relaxation.Price(multipliers, weights.Values);
        relaxation.SumCovered(multipliers, scale, weights.Covered);
        weights.Precondition(meanScale);
        double value = Math.Max(node.Bound, Value());
        double widest = float.IsInfinity(effort.Patience) || value <= 0 ? double.PositiveInfinity : relaxation.WidestGap * value;
        double distance = Math.Min(Math.Clamp(cutoff - value, 0, widest) + (LeastDistance * cutoff), Math.Max(value, 1));
        pace = new Pace
        {
            Cutoff = cutoff,
            Start = value,
            Widest = widest,
            Best = double.NegativeInfinity,
            Step = (float)Math.Clamp(FirstStep * distance / (totalScale + meanScale), 1e-15, effort.LongestStep),
            Effort = effort,
            Most = totalScale == 0 ? 1 : effort.Steps,
            MeanScale = meanScale,
        };
        return true;
    }

    /// <summary>Takes all the steps on this thread.</summary>
    public void Run(CancellationToken stop)
    {
        while (Judge() && !stop.IsCancellationRequested)
        {
            if (pace.Effort.WatchesOverlap && pace.Taken % Window == 1)
            {
                AllowForOverlap();
            }

            weights.Move(PrimalStep, holdCount: true);
            relaxation.RightSides.CopyTo(subgradient);
            relaxation.Cover(multipliers, weights.Extrapolated, subgradient);
            MoveMultipliers();
            relaxation.Price(multipliers, weights.Values);
        }
    }

    /// <summary>What a worker needs for its share of a step: a range of the options with their weights, and the multipliers.</summary>
    public void WriteShare(OptionNode node, Range range, BinaryWriter writer)
    {
        Option[] options = node.Options[range];
        SetWeights(options, weights.Current[range]);
        (node with { Options = options, Multipliers = multipliers.Values.ToArray(), CountPrice = weights.CountPrice })
            .WriteOptions(writer);
        writer.WriteArray<float>(weights.Covered[range]);
        writer.Write(pace.MeanScale);
        writer.Write(PrimalStep);
    }

    /// <summary>Works out a share of another ascent's step: the values of its options, and minus what they cover.</summary>
    public void RunShare(BinaryReader share, BinaryWriter writer)
    {
        OptionNode node = OptionNode.Read(share);
        node.Multipliers.CopyTo(multipliers.Values);
        weights.Begin(node);
        share.ReadArray<float>().CopyTo(weights.Covered);
        weights.Precondition(share.ReadSingle());
        relaxation.Load(node.Options, multipliers);
        relaxation.Price(multipliers, weights.Values);
        weights.Move(share.ReadSingle(), holdCount: false);
        subgradient.Values.Clear();
        relaxation.Cover(multipliers, weights.Extrapolated, subgradient);
        writer.WriteArray<float>(weights.Values);
        writer.WriteArray<float>(subgradient.Values);
    }

    /// <summary>Takes one step from the shares of all the options, in order.</summary>
    public void StepFromShares(IEnumerable<BinaryReader> shares)
    {
        int next = 0;
        relaxation.RightSides.CopyTo(subgradient);
        foreach (BinaryReader share in shares)
        {
            float[] values = share.ReadArray<float>();
            values.CopyTo(weights.Values[next..]);
            next += values.Length;
            TensorPrimitives.Add(subgradient.Values, share.ReadArray<float>(), subgradient.Values);
        }

        if (Judge())
        {
            weights.Move(PrimalStep, holdCount: true);
            MoveMultipliers();
        }
    }

    /// <summary>Gives the node the best multipliers and the averaged weights.</summary>
    public void End(OptionNode node)
    {
        node.Multipliers = best.Values.ToArray();
        node.CountPrice = pace.BestCountPrice;
        SetWeights(node.Options, weights.Average);
    }

    /// <summary>Saves an ascent between two steps.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.WriteArray([pace]);
        writer.Write(weights.CountPrice);
        foreach (Floats values in (Floats[])[multipliers, best, lower, upper, scale, direction])
        {
            writer.WriteArray<float>(values.Values);
        }

        foreach (Floats values in weights.State)
        {
            writer.WriteArray<float>(values.Values[..weights.Values.Length]);
        }
    }

    public void Read(BinaryReader reader, OptionNode node)
    {
        weights.Begin(node);
        pace = reader.ReadArray<Pace>()[0];
        weights.CountPrice = reader.ReadSingle();
        foreach (Floats values in (Floats[])[multipliers, best, lower, upper, scale, direction, .. weights.State])
        {
            reader.ReadArray<float>().CopyTo(values.Values);
        }

        weights.Precondition(pace.MeanScale);
    }

    private static void SetWeights(Option[] options, ReadOnlySpan<float> weights)
    {
        for (int index = 0; index < options.Length; index++)
        {
            options[index].Weight = weights[index];
        }
    }

    private double Value() => relaxation.Constant + multipliers.Dot(relaxation.RightSides) + weights.Value();

    /// <summary>Notes the value at the current multipliers, and says whether another step is worth taking.</summary>
    private bool Judge()
    {
        Steps++;
        WorkClock.Add(400 + relaxation.Rows + (6 * weights.Values.Length));
        double value = Value();
        if (value > pace.Best || pace.Taken == 0)
        {
            pace.HasGained |= value > pace.Start && pace.Taken > 0;
            pace.Best = value;
            pace.BestCountPrice = weights.CountPrice;
            multipliers.CopyTo(best);
        }
        else
        {
            pace.Step *= pace.Effort.Decay;
        }

        bool hopeless = false;
        if (pace.Taken % Window == 0)
        {
            // With no gain at all yet, the steps may only have been too long; giving up then would branch on noise.
            bool retry = !pace.HasGained && pace.Taken is > Window and < 4 * Window;
            pace.Step *= retry ? 0.5f : 1;
            double left = Math.Min(pace.Cutoff - pace.Best, pace.Widest);
            hopeless = !retry && pace.Taken > Window && (pace.Best - pace.BestBefore) * pace.Effort.Patience < left;
            pace.BestBefore = pace.Best;
        }

        pace.Taken = hopeless || pace.Best >= pace.Cutoff * Overshoot ? pace.Most : pace.Taken + 1;
        return !IsOver;
    }

    /// <summary>Sets T anew from nⱼ, the number of moving options that cover each row.</summary>
    private void AllowForOverlap()
    {
        subgradient.Values.Clear();
        relaxation.Cover(multipliers, weights.MarkMoving(PrimalStep), subgradient);
        Span<Vector512<float>> figures = subgradient.Vectors;
        for (int vector = 0; vector < figures.Length; vector++)
        {
            Vector512<float> overlap = Vector512.Abs(figures[vector]) * (StepProduct / LargestNorm);
            figures[vector] = scale.Vectors[vector] * Vector512.MaxNative(Vector512<float>.One, overlap);
        }

        relaxation.SumCovered(multipliers, subgradient, weights.Covered);
        weights.Precondition(pace.MeanScale);
    }

    /// <summary>Sets S: each multiplier's height above the floor, and a share of the mean height.</summary>
    private (float Mean, float Total) SetScales(float radius)
    {
        Span<Vector512<float>> values = multipliers.Vectors, low = lower.Vectors, high = upper.Vectors, scales = scale.Vectors;
        Vector512<float> sum = Vector512<float>.Zero;
        for (int vector = 0; vector < values.Length; vector++)
        {
            values[vector] = Vector512.MaxNative(low[vector], Vector512.MinNative(values[vector], high[vector]));
            scales[vector] = Vector512.MaxNative(values[vector] - relaxation.Floor.Vectors[vector], Vector512<float>.Zero);
            sum += scales[vector];
        }

        float mean = Floats.Sum(sum) is > 1e-15f and var height ? height / relaxation.Rows : 1f / Math.Max(1, relaxation.Rows);
        sum = Vector512<float>.Zero;
        for (int vector = 0; vector < values.Length; vector++)
        {
            scales[vector] = (scales[vector] + Vector512.Create(MeanShare * mean)) & Vector512.LessThan(low[vector], high[vector]);
            sum += scales[vector];
            Vector512<float> limit = Vector512.MinNative(values[vector] + (scales[vector] * radius), Vector512.Create(Largest));
            high[vector] = Vector512.MinNative(high[vector], limit);
            direction.Vectors[vector] = Vector512<float>.Zero;
        }

        return (mean, Floats.Sum(sum));
    }

    private void MoveMultipliers()
    {
        Span<Vector512<float>> values = multipliers.Vectors, low = lower.Vectors, high = upper.Vectors, scales = scale.Vectors;
        Span<Vector512<float>> directions = direction.Vectors, gradient = subgradient.Vectors;
        Vector512<float> step = Vector512.Create(pace.Step);
        Vector512<float> momentum = Vector512.Create(Momentum);
        for (int vector = 0; vector < values.Length; vector++)
        {
            // Adding and taking 1 rounds a fading direction to zero before it turns subnormal.
            Vector512<float> heading = (directions[vector] * momentum) + gradient[vector] + Vector512<float>.One - Vector512<float>.One;
            directions[vector] = heading;
            values[vector] =
                Vector512.MinNative(Vector512.MaxNative(values[vector] + (heading * scales[vector] * step), low[vector]), high[vector]);
        }
    }

    /// <summary>The numbers of one ascent.</summary>
    private struct Pace
    {
        public double Cutoff;
        public double Start;
        public double Widest;
        public double Best;
        public double BestBefore;
        public Effort Effort;
        public float BestCountPrice;

        /// <summary>σ.</summary>
        public float Step;
        public float MeanScale;
        public int Taken;
        public int Most;
        public bool HasGained;
    }
}
