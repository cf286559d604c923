using System.Text.Json;
using HumpControl.Control.Tick;
using HumpControl.Formats;
using HumpControl.Formats.Reading;
using HumpControl.Physics.Layout;
using HumpControl.Service.Forms;
using HumpControl.Service.Shift;

namespace HumpControl.Service.Api;

/// <summary>An amendment as JSON. Whatever is wrong throws <see cref="InputException"/>.</summary>
internal sealed class AmendmentForm
{
    public static readonly FormKinds Kinds = new("amend", ["revision", "name?", "reason?"], new()
    {
        ["retarget"] = ["first_wagon", "wagons?", "track"],
        ["insert"] = ["first_wagon", "insert"],
        ["remove"] = ["first_wagon", "wagons?"],
        ["reverse"] = ["first_wagon?", "wagons?"],
    });

    private readonly JsonFields fields;
    private readonly string kind;
    private readonly Yard yard;

    public AmendmentForm(string json, Yard yard)
    {
        Body = JsonBody.Parse(json, "revision and amend");
        (kind, this.yard) = (Kinds.KindOf(Body), yard);
        fields = new JsonFields(Body, kind);
        Revision = fields.Whole("revision", 1, int.MaxValue);
    }

    public JsonElement Body { get; }

    /// <summary>The one that the caller was looking at, whose wagons the places count.</summary>
    public int Revision { get; }

    public HumpList Apply(HumpList list, Action<InputFault> warn)
    {
        if (kind == "insert")
        {
            return Insert(list, warn);
        }

        // With no bounds, reversing turns the whole train, for a list that was written from the wrong end.
        int first = kind == "reverse" && !fields.Has("first_wagon") ? 0 : fields.Whole("first_wagon", 1, list.Wagons.Length) - 1;
        int rest = list.Wagons.Length - first;
        int count = fields.Has("wagons") ? fields.Whole("wagons", 1, rest) : kind == "reverse" ? rest : 1;
        return kind switch
        {
            "retarget" => list.Retarget(first, count, fields.Route(yard)),
            "reverse" => list.Reverse(first, count),
            _ when count < list.Wagons.Length => list.Remove(first, count),
            _ => throw JsonBody.Refused("this would leave the list with no wagons"),
        };
    }

    private HumpList Insert(HumpList list, Action<InputFault> warn)
    {
        int before = fields.Whole("first_wagon", 1, list.Wagons.Length + 1) - 1;
        HumpList added = PostedList.FromJson(Body, "insert", yard, warn);
        foreach (string number in added.Wagons.Select(wagon => wagon.Number).Intersect(list.Wagons.Select(wagon => wagon.Number)))
        {
            warn(new InputFault("insert", 0, $"wagon {Wording.Quote(number)} is in the list already"));
        }

        return list.Wagons.Length + added.Wagons.Length <= HumpList.MaxWagons
            ? list.Insert(before, added.Wagons)
            : throw JsonBody.Refused($"the list would have more than {HumpList.MaxWagons} wagons");
    }
}
