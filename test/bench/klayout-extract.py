# Extracts a layout in KLayout's deep mode, by the rules of a moskit technology, and prints the number of transistors:
#   klayout -b -r klayout-extract.py -rd technology=FILE -rd source=LAYOUT
import json

import pya

with open(technology) as file:
    rules = json.load(file)
layout = pya.Layout()
layout.read(source)
top = max(layout.top_cells(), key=lambda cell: cell.bbox().area())
extractor = pya.LayoutToNetlist(pya.RecursiveShapeIterator(layout, top, []))
extractor.threads = 1


def layers_named(names):
    def name_of(info):
        return f"{info.layer}/{info.datatype}" if info.layer >= 0 else info.name

    return [index for index in layout.layer_indexes() if name_of(layout.get_info(index)) in names]


regions = {}
for mask, names in rules["layers"].items():
    drawn = [extractor.make_polygon_layer(index) for index in layers_named(names)]
    regions[mask] = sum(drawn[1:], drawn[0]) if drawn else None


def area(rule):
    """None where a mask is not drawn, so that KLayout spends nothing on it."""
    parts = [regions[name] for name in rule["on"]]
    if any(part is None for part in parts):
        return None
    result = parts[0]
    for part in parts[1:]:
        result = result & part
    for name in rule.get("without", []):
        if regions[name] is not None:
            result = result - regions[name]
    return result


for name, rule in rules.get("derived", {}).items():
    regions[name] = area(rule)
conductors = {name: area(rule) for name, rule in rules["conductors"].items()}
conductors = {name: region for name, region in conductors.items() if region is not None}

for number, rule in enumerate(rules["devices"]):
    channel = area(rule)
    if channel is not None:
        terminals = {"SD": conductors[rule["diffusion"]], "G": channel, "P": conductors[rule["gate"]]}
        extractor.extract_devices(pya.DeviceExtractorMOS3Transistor(f"{rule['type']}{number}"), terminals)

for name, region in conductors.items():
    extractor.connect(region)
    rule = rules["conductors"][name]
    own = rules["layers"][rule["on"][0]] if len(rule["on"]) == 1 else []
    for index in layers_named(own + rule.get("labels", []) + rule.get("pins", [])):
        extractor.connect(region, extractor.make_text_layer(index))
cuts = [(area(rule), rule["joins"]) for rule in rules["cuts"]]
for cut, joins in cuts:
    for name in joins:
        if cut is not None and name in conductors:
            extractor.connect(cut, conductors[name])
for rule in rules.get("taps", []):
    if rule["tap"] in conductors and rule["well"] == "substrate":
        extractor.connect_global(conductors[rule["tap"]], "substrate")
    elif rule["tap"] in conductors:
        extractor.connect(conductors[rule["tap"]], conductors[rule["well"]])

extractor.extract_netlist()
netlist = extractor.netlist()
netlist.write("klayout.sp", pya.NetlistSpiceWriter())

counts = {}
for circuit in netlist.each_circuit_bottom_up():
    placed = sum(counts[part.circuit_ref().name] for part in circuit.each_subcircuit())
    counts[circuit.name] = placed + sum(1 for _ in circuit.each_device())
print(counts[top.name])
