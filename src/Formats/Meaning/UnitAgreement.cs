using Lineup.Formats.Tables;

namespace Lineup.Formats.Meaning;

/// <summary>
/// Brings an instance's figures to units that agree. The terms of units fall into families, such as money or distance, and each
/// family is converted to one term. Where that leaves a figure with no unit open to two readings, a warning says which was taken.
/// </summary>
internal sealed class UnitAgreement(IReadOnlyList<Figure> figures, Document document)
{
    private const string Money = "money";
    private const string Distance = "distance";
    private const string Quantity = "quantity";
    private const string Emissions = "emissions";
    private const string Time = "time";
    private const string Size = "size";

    /// <summary>The columns whose unit a family takes, where they have one.</summary>
    private static readonly string[] Leaders = ["demands", "demand", "quantity", "distance", "x", "capabilities"];

    private readonly Term? period = Periods.LengthOf(document);
    private readonly bool hasPeriods = document.FindSetting("periods") is not null;

    private Term? Currency =>
        Unit.Parse(SettingText("currency") ?? "", Kind.Money, isWhole: true) is { Terms: [{ IsCurrency: true } named] } ? named : null;

    /// <summary>The family that a term belongs to in a figure of some kind, if it has a meaning there.</summary>
    public static string? FamilyOf(Kind kind, Term term) => (kind, term) switch
    {
        (_, { IsCurrency: true }) => kind.IsMoney() && !term.Divides ? Money : null,
        (Kind.Distance, { Divides: false, Dimension: Term.Length or Term.Clock }) => Distance,
        (Kind.Plane, { Divides: false, Dimension: Term.Length }) => Distance,
        (Kind.Tariff, { Divides: true, Dimension: Term.Length or Term.Clock }) => Distance,
        (Kind.Age, { Divides: false, IsTime: true }) => Time,
        (Kind.Money or Kind.Quantity or Kind.Emissions or Kind.Share, { Divides: true, IsTime: true }) => Time,
        (_, { IsTime: true }) => null,
        (Kind.Size, { Divides: false }) => Size,
        (Kind.Emissions, { Divides: false }) => Emissions,
        (Kind.Quantity, { Divides: false }) => Quantity,
        (Kind.Price or Kind.Tariff, { Divides: true, Dimension: not Term.Length }) => Quantity,
        _ => null,
    };

    /// <summary>Whether each word of a unit has a meaning for a kind of figure.</summary>
    public static bool Suits(Unit unit, Kind kind) =>
        kind != Kind.None && unit.Terms.All(term => FamilyOf(kind, term) is not null)
            && (!unit.IsPercent || kind is Kind.Share or Kind.Money);

    public void Run()
    {
        Use[] uses =
        [
            .. from figure in figures
               from unit in figure.Units
               where figure.HasValue
               from term in unit.Terms
               select new Use(figure, unit, term, FamilyName(figure, term)),
        ];
        foreach (IGrouping<string?, Use> family in uses.GroupBy(use => use.Family))
        {
            if (family.Key is null)
            {
                family.ToList().ForEach(RefuseMisplaced);
            }
            else
            {
                Agree(family.Key,
                    [.. family.OrderBy(use => !Leaders.Contains(use.Figure.Owner) && !Leaders.Contains(use.Figure.Field.Name))]);
            }
        }

        foreach (Figure figure in figures.Where(figure => figure.Kind != Kind.None))
        {
            WarnOfBareCells(figure);
            MultiplyOut(figure);
            TakeShares(figure);
        }
    }

    /// <summary>The unit of a cell. One with none, in a column whose header has none, takes the one that the other cells name.</summary>
    private static Func<int, Unit?> UnitsOf(Figure figure, Func<Unit, bool> speaks)
    {
        Unit? usual = figure.Unit is { } header && speaks(header) ? header
            : figure.CellUnits.Values.Distinct().ToList() is [{ Scale: 1 } only]
            && only.Terms.All(term => !term.IsCurrency || term.Size == 1) ? only
            : null;
        return row => figure.CellUnits.TryGetValue(row, out Unit? own) && speaks(own) ? own : usual;
    }

    private static bool Concerns(string family, Kind kind) => family switch
    {
        Money => kind.IsMoney(),
        Distance => kind is Kind.Distance or Kind.Tariff,
        Quantity => kind is Kind.Quantity or Kind.Price or Kind.Tariff,
        Emissions => kind == Kind.Emissions,
        Time => kind is Kind.Quantity or Kind.Money,
        _ => false,
    };

    private string? SettingText(string name) => document.FindSetting(name)?.Values is [{ IsBlank: false } cell] ? cell.ToString() : null;

    /// <summary>Each parameter of sizes is a family, as a pipe's bore and its length are, unless they may change places.</summary>
    private string? FamilyName(Figure figure, Term term) => FamilyOf(figure.Kind, term) is not Size and var family ? family
        : document.FindSetting("rotate")?.Values.Any(cell => Names.Same(cell.ToString(), figure.Field.Name)) == true ? Size
        : figure.Field.Name;

    private Term TargetOf(string family, Use[] uses) => family switch
    {
        // A sign in a cell is often only its format, and says nothing of thousands.
        Money when Currency is { } named && uses.Any(use => use.Unit == use.Figure.Unit || use.Term.Size != 1) => named,
        Money when uses.DistinctBy(use => use.Term.Size).Count() > 1 || Unlabelled(family, uses).Count > 0 =>
            uses.FirstOrDefault(use => use.Term.Size == 1)?.Term
                ?? uses[0].Term with { Name = uses[0].Term.Size > 1 ? uses[0].Term.Name.Split(' ')[^1] : "whole currency", Size = 1 },
        Distance when Unit.Parse(SettingText("distanceUnit") ?? "", Kind.Distance) is { Terms: [var named] } => named,
        Distance when figures.Any(figure => figure.Kind == Kind.Latitude) && figures.All(figure => figure.Name != "routes.distance") =>
            Unit.TermNamed("km"),
        Quantity when Unit.Parse(SettingText("unit") ?? "", Kind.Quantity, isWhole: true)?.Terms is [{ Divides: false } named, ..]
            && named.ConvertsTo(uses[0].Term) => named,
        Time when period is not null => period,
        _ => uses[0].Term,
    };

    private void Agree(string family, Use[] uses)
    {
        Term target = TargetOf(family, uses);
        Use? leader = Array.Find(uses, use => use.Term.Name == target.Name);
        if (uses.FirstOrDefault(use => !use.Term.ConvertsTo(target) || !use.Term.ConvertsTo(uses[0].Term)) is { } stranger)
        {
            string rival = (stranger.Term.ConvertsTo(target) ? uses[0] : leader) is { } other
                ? $"{other.Figure.Name} is in {other.Unit.Text}"
                : $"the instance's {family} is counted by the {target.Name}";
            Refuse(stranger, $"It is in {stranger.Unit.Text}, and {rival}. Only you know how they convert. Give them in one unit.");
            return;
        }

        if (family == Money && Currency?.ConvertsTo(target) == false)
        {
            document.Warnings.Add(
                $"{uses[0].Figure.Name} is in {target.Name}, and currency is {SettingText("currency")}. Nothing was converted.");
        }

        document.Units.Add($"{family} {(family == Time ? "by the" : "in")} {target.Name}");
        if (family == Time && hasPeriods && period is null)
        {
            document.Warnings.Add($"{uses[0].Figure.Name} is in {uses[0].Unit.Text}, and the periods do not say how long they are. "
                + $"Each was taken for one {target.Name}. Name them as 2027, 2027-Q1 or 2027-01, or leave the unit out.");
        }

        Use[] others = [.. uses.Where(use => use.Term.Size != target.Size)];
        foreach (Figure figure in others.Select(use => use.Figure).Distinct())
        {
            Convert(figure, uses.Where(use => use.Figure == figure).ToLookup(use => use.Unit, use => use.Term), target);
        }

        if (others.Length > 0)
        {
            string names = Words.List(others.Select(use => $"{use.Figure.Name} ({use.Unit.Text})"));
            string to = family == Time ? $"a period of one {target.Name}" : target.Name;
            Tell($"Converted to {to}: {names}.", family == Time && hasPeriods ? [] : Unlabelled(family, uses));
        }
    }

    private static void Convert(Figure figure, ILookup<Unit, Term> terms, Term target)
    {
        Func<int, Unit?> unitOf = UnitsOf(figure, terms.Contains);
        figure.Change((row, value) =>
        {
            double factor = unitOf(row) is { } unit
                ? terms[unit].Aggregate(1.0, (all, term) => all * (term.Divides ? target.Size / term.Size : term.Size / target.Size))
                : 1;
            double whole = figure.Unit?.IsPercent == true && !figure.Percents.Contains(row) ? 100 : 1;
            return figure.Field.Name switch
            {
                "discountRate" when factor != 1 => whole * (Math.Pow(1 + (value / whole), factor) - 1),
                "age" when figure.Owner == "stock" => Math.Floor((value * factor) + 1e-9),
                _ => value * factor,
            };
        });
    }

    /// <summary>The figures that a family's unit bears on, and that do not name it.</summary>
    private List<string> Unlabelled(string family, Use[] uses)
    {
        bool isSize = uses is [{ Figure.Kind: Kind.Size }, ..];
        List<string> names =
        [
            .. from figure in figures
               where isSize
                   ? figure.Owner == "fit" || figure.Field.Kind == FieldKind.Formula || uses.Any(use => use.Figure.Field == figure.Field)
                   : Concerns(family, figure.Kind)
               where figure.HasValue && uses.All(use => use.Figure != figure)
               select figure.Name,
            .. from setting in document.Settings
               where isSize ? setting.Name is "unitCost" or "fixedCost" : Concerns(family, Kinds.Of("settings", setting.Name))
               where setting.Values is [{ Number: not 0 }] && figures.All(figure => figure.Name != setting.Name)
               select setting.Name,
        ];
        bool hasDistances = figures.Any(figure => figure.Kind.IsCoordinate() && figure.Owner == "customers")
            || figures.Any(figure => figure.Name == "routes.distance");
        return hasDistances && Concerns(family, Kind.Tariff) && SettingText("costPerDistance") is null
            ? [.. names, "the default costPerDistance of 1"]
            : names;
    }

    private void Tell(string conversion, List<string> unlabelled, string taken = "the same unit")
    {
        if (unlabelled.Count == 0)
        {
            document.Notes.Add(conversion);
        }
        else
        {
            document.Warnings.Add(
                $"{conversion} No unit is given for {Words.List(unlabelled.Distinct(), 6)}, so {taken} was assumed there. "
                + "Put the unit in brackets after each name.");
        }
    }

    private void WarnOfBareCells(Figure figure)
    {
        if (figure.Unit is null && figure.CellUnits.Values.FirstOrDefault(unit => unit.Terms.Any(term => !term.IsCurrency)) is { } named
            && figure.Table.RowsWhere(row => !figure.CellUnits.ContainsKey(row) && figure.Table[row, figure.Column].Number > 0)
            is [int bare, ..])
        {
            document.Warnings.Add($"{figure.Name} has cells in {named.Text}, and cells with no unit, such as "
                + $"{figure.Table.Place(bare, figure.Column)}. Put their unit in the header.");
        }
    }

    /// <summary>Writes out a bare multiple, as in <c>Demand (000)</c> or <c>12k</c>.</summary>
    private void MultiplyOut(Figure figure)
    {
        if (figure.Units.FirstOrDefault(unit => unit.Scale != 1) is not { } scaled)
        {
            return;
        }

        Func<int, Unit?> unitOf = UnitsOf(figure, unit => unit.Scale != 1);
        figure.Change((row, value) => value * (unitOf(row)?.Scale ?? 1));
        IEnumerable<Figure> plain = figures.Where(other => other.Kind == figure.Kind && other.HasValue && !other.Units.Any());
        Tell($"{figure.Name} ({scaled.Text}) was multiplied by {Words.Number(scaled.Scale)}.", [.. plain.Select(other => other.Name)],
            "no multiple");
    }

    private void TakeShares(Figure figure)
    {
        bool isHeaded = figure.Unit?.IsPercent == true;
        if (isHeaded && (figure.Kind == Kind.Share || figure.Kind.IsMoney()))
        {
            // Under "(%)", 0.05 is as likely to be 5 % as it is to be what it says.
            List<int> plain = figure.Table.RowsWhere(row => !figure.Percents.Contains(row) && figure.Table[row, figure.Column].Number > 0);
            bool isDoubtful = plain.TrueForAll(row => figure.Table[row, figure.Column].Number <= (figure.Owner == "settings" ? 0.25 : 2));
            figure.Change((row, value) => figure.Percents.Contains(row) ? value : value / 100);
            if (plain is [int first, ..])
            {
                (isDoubtful ? document.Warnings : document.Notes).Add(
                    $"{figure.Name} is in per cent, and was read as {Figures.Percent(figure.Table[first, figure.Column].Number)}"
                    + $"{(plain.Count > 1 ? " and so on" : "")}."
                    + (isDoubtful ? " If it is a share already, take the % out of its name." : ""));
            }
        }

        if (figure.Kind.IsMoney() && (isHeaded || figure.Percents.Count > 0))
        {
            PriceShares(figure, row => isHeaded || figure.Percents.Contains(row));
        }
    }

    /// <summary>A resale in per cent is of the product's price, where it has just one. No other sum of money can be a share.</summary>
    private void PriceShares(Figure figure, Func<int, bool> isShare)
    {
        ILookup<string, double?> prices = figures.Where(other => other.Name == "production.unitCost" && figure.Name == "ages.resale")
            .SelectMany(other => other.Table.Cells("product").Zip(other.Table.Cells("unitCost")))
            .ToLookup(pair => pair.First.ToString(), pair => pair.Second.Number);
        int products = figure.Table.IndexOf("product");
        string product = "";
        foreach (int row in figure.Table.RowsWhere(_ => true))
        {
            product = products >= 0 ? figure.Table[row, products].Text ?? product : "";
            if (isShare(row) && figure.Table[row, figure.Column].Number is { } share and not 0)
            {
                figure.Table[row, figure.Column] = prices[product].Distinct().ToList() is [{ } price] ? share * price : Cell.Flawed(
                    Figures.Percent(share),
                        $"{Figures.Percent(share)} is a share, and of no one price. Give {figure.Field.Name} as money.");
            }
        }

        document.Notes.Add($"{figure.Name} is in per cent, and was taken of each product's unitCost.");
    }

    /// <summary>Some terms show that a column is not what its name says. The others, as in "(min)", say nothing.</summary>
    private void RefuseMisplaced(Use use)
    {
        string? fault = (use.Figure, use.Term) switch
        {
            ({ Kind: Kind.Price, Owner: "routes" or "inbound" }, { Divides: true, Dimension: Term.Length }) =>
                "must be for the whole route. Multiply it by the distance",
            ({ Kind: Kind.Age }, { Divides: false, Dimension: Term.Length }) => "is counted in periods. Give it as a time",
            ({ Field.Name: "fixedCost", Owner: "sites" or "plants" }, { Divides: true, Dimension: "mass" or "volume" or "pallets" }) =>
                "does not grow with the quantity. Call the column unitCost",
            _ => null,
        };
        if (fault is not null)
        {
            Refuse(use, $"It is in {use.Unit.Text}, but {use.Figure.Field.Name} {fault}.");
        }
    }

    private void Refuse(Use use, string message)
    {
        int? row = use.Figure.CellUnits.Where(cell => cell.Value == use.Unit).Select(cell => (int?)cell.Key).FirstOrDefault();
        document.Faults.Add(new InputFault(use.Figure.Owner, null, use.Figure.Field.Name, message)
        {
            Place = use.Figure.Table.Locate?.Invoke(row, use.Figure.Column),
        });
    }

    /// <summary>A term of one of a figure's units.</summary>
    private sealed record Use(Figure Figure, Unit Unit, Term Term, string? Family);
}
