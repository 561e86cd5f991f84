// The panels that are little more than the forms of their tables.

import { h } from "../dom.js";
import { chooser, field, idOf, labelled, mistakesUnder, ownMistakes, tick } from "../forms/fields.js";
import { labelOf, meaningOf } from "../forms/labels.js";
import { adders, form, list, place, section } from "../forms/tables.js";
import { plural, unitName } from "../numbers.js";
import { act, patch } from "../server.js";
import { scene, set, slotAt, store, valueAt, values } from "../store.js";
import { FILE_KEYS } from "./files.js";

const UNIT_PAIRS = [
  ["mm,kN", "Metric: mm, kN"],
  ["m,kN", "Metric: m, kN"],
  ["in,kip", "US: in, kip"],
  ["ft,kip", "US: ft, kip"],
];

const SHAPE_KEYS = ["outline", "openings", "round_openings", "zones", "cuts", "floors"];
const LAYOUT_KEYS = ["simplicity", "alternatives", "inclined_bars", "tie_levels", "tie_lines", "keep_out"];

export const hint = (text) => h("p", { class: "hint" }, text);

export const listSection = (path, title, ...more) =>
  h("section", { id: idOf(path) }, h("header", {}, h("h2", {}, title), adders(path)), list(path), more);

/** A table whose being there is itself a choice. `keys` are as for `form`. */
export function optional(path, label, keys) {
  const isOn = valueAt(path) !== undefined;
  const box = tick(isOn, (wanted) => patch(label.toLowerCase(), { path, value: wanted ? {} : null }), {
    id: idOf(path),
  });
  const options = { isFlag: true, meaning: meaningOf(slotAt(path)) };
  return [labelled(idOf(path), label, h("div", { class: "control" }, box), options), isOn && form(path, keys)];
}

export function shapePanel() {
  if (values().plates) return listSection(["plates"], "Plates");
  const [part, isCap] = [scene()?.parts[0], Boolean(values().pile_cap)];
  const isGiven = !valueAt(["geometry", "outline"]) && part?.outline.length > 0;
  const thickness = field(["geometry", "thickness"], undefined, isCap ? "Depth" : "Thickness");
  const without = [
    ...FILE_KEYS,
    "thickness",
    ...(isCap ? ["floors", "cuts", "zones", "openings", "round_openings"] : []),
  ];
  return section(
    "Shape",
    thickness,
    isGiven &&
      hint(isCap ? "The plan follows from the piles, unless you draw one." : "The outline comes from the file."),
    form(["geometry"], { first: SHAPE_KEYS, without: isGiven && !isCap ? [...without, "outline"] : without }),
  );
}

export function supportsPanel() {
  const first = ["piles", "pile_size", "pile_shape", "overhang", "columns", "capacity"];
  const cap = section(
    "Pile cap",
    optional(["pile_cap"], "The outline is the plan of a pile cap", { first, without: ["loads"] }),
  );
  if (values().plates) return section("Supports", hint("Each plate has its own, under Shape."));
  if (values().pile_cap && !values().supports) return cap;
  const part = scene()?.parts[0];
  const given =
    part?.supports.length &&
    `The file gives ${plural(part.supports.length, "support")}. Any that you add take their place.`;
  const recovered = part?.cases.length && "Left out, the supports are recovered from the export's stresses.";
  return [
    listSection(["supports"], "Supports", hint(given || recovered || "Each runs over its effective bearing length.")),
    (values().pile_cap || !values().supports) && cap,
  ];
}

export function materialsPanel() {
  const pair = `${unitName("mm")},${unitName("kN")}`;
  const units = chooser(UNIT_PAIRS, pair, (chosen) => act("change_units", { pair: chosen }), { id: idOf(["units"]) });
  const control = h("div", { class: "control" }, units, h("span", { class: "unit" }));
  return [
    section(
      "Member",
      field(["name"]),
      labelled(idOf(["units"]), "Units", control, { problems: mistakesUnder(["units"]) }),
    ),
    section(
      "Code and materials",
      form(["design"]),
      hint("What is left empty is assumed, and stated beside the verdict."),
    ),
  ];
}

export function cagePanel() {
  const words = 'Call bars up as on a drawing: "H12-200", "4H20", "#5@12 in". What is left empty is chosen for you.';
  return [
    (!values().pile_cap || values().cage) && section("Base cage", hint(words), form(["cage"])),
    section("Bars", form(["detailing"])),
  ];
}

export function layoutPanel() {
  return [
    section(
      "Layout of the truss",
      hint("These steer the truss that is generated."),
      form(["layout"], { first: LAYOUT_KEYS }),
    ),
    section("Long members", optional(["beam"], "Design the middle as a beam")),
  ];
}

export function optionsPanel(isHere) {
  const box = tick(store.collapse, (collapse) => set({ collapse }), { id: "collapse" });
  const others = Object.keys(store.facts.schema.keys).filter(
    (key) => isHere(key) && !["checks", "output"].includes(key),
  );
  return [
    ownMistakes([]),
    section(
      "Checks",
      labelled("collapse", "Also find the collapse load", h("div", { class: "control" }, box), { isFlag: true }),
      form(["checks"], { first: ["crack_width", "deflection", "service_ratio", "effective_height"] }),
    ),
    section("Drawings and files", form(["output"], { first: ["drawing_number", "revision", "author", "units"] })),
    others.map((key) => section(labelOf([key]), place([key]))),
  ];
}
