import { NO_PROGRESS, type Progress } from "../../lib/diagnostics/progress.ts";
import { Draft, guessedTop, Linker, TOO_INTRICATE } from "../../lib/layout/draft.ts";
import type { Lattice, Layout } from "../../lib/layout/layout.ts";
import type { Host, Source } from "../source.ts";
import { Element, ELEMENT_KINDS } from "./element.ts";
import { RECORD, Records } from "./records.ts";

const METRES_PER_MICRON = 1e-6;
const MAX_MAGNIFICATION = 10_000;
const ELEMENTS_PER_PROGRESS = 16_384;
const PATH_TYPE = { flush: 0, round: 1, square: 2, extended: 4 };
/**
 * KLayout keeps its own notes in a structure of this name, which refers to other cells but is no part of the design.
 */
const KLAYOUT_CONTEXT = "$$$CONTEXT_INFO$$$";

class GdsReader {
  private readonly records: Records;
  private readonly structures = new Map<string, Draft<string>>();
  private readonly layerNames = new Map<number, string>();
  private elements = 0;
  private warnedOfAbsolute = false;

  constructor(
    private readonly source: Source,
    private readonly host?: Pick<Host, "report">,
    private readonly progress = NO_PROGRESS,
  ) {
    this.records = new Records(source);
  }

  read(): Layout {
    const { records, structures } = this;
    let metresPerUnit = NaN;
    for (let type = records.next(); type !== RECORD.ENDLIB; type = records.next()) {
      if (type === RECORD.UNITS) metresPerUnit = records.real(1);
      else if (type === RECORD.BGNSTR) this.readStructure();
      else if (ELEMENT_KINDS.has(type)) throw records.refusal("this element is outside every structure");
    }
    const second = records.nextLibrary();
    if (second !== undefined) this.warn("gds-after-end", "a second library after ENDLIB is not read", second);
    if (!(metresPerUnit > 0)) throw records.refusal("the library has no UNITS record with a positive unit");
    structures.delete(KLAYOUT_CONTEXT);
    if (structures.size === 0) throw records.refusal("the library has no structures");

    const linker = new Linker<string>(
      ({ key, index }) => {
        const structure = structures.get(key);
        if (structure) return structure;
        throw records.refusal(
          `cell ${key} is placed but never defined; write the file with its library's cells`,
          index,
        );
      },
      (message, offset) => records.refusal(message, offset),
    );
    const cells = [...structures.values()].map((structure) => linker.link(structure));
    const unitsPerMicron = Number((METRES_PER_MICRON / metresPerUnit).toPrecision(12));
    return { file: this.source.name, unitsPerMicron, cells, ...guessedTop(cells) };
  }

  private readStructure(): void {
    const { records, structures } = this;
    if (records.next() !== RECORD.STRNAME) throw records.refusal("expected the structure's STRNAME record");
    const structure = new Draft<string>(records.text());
    if (structures.has(structure.name)) throw records.refusal(`cell ${structure.name} is defined twice`);
    structures.set(structure.name, structure);
    for (let type = records.next(); type !== RECORD.ENDSTR; type = records.next()) {
      if (ELEMENT_KINDS.has(type)) this.addElement(structure, type, new Element(records));
      else if (type < RECORD.ENDSTR) throw records.refusal(`cell ${structure.name} has no ENDSTR record`);
      else if (type === RECORD.XY || type === RECORD.ENDEL)
        throw records.refusal("this record is outside every element");
    }
  }

  private addElement(structure: Draft<string>, kind: number, element: Element): void {
    const { points, text } = element;
    if (++this.elements % ELEMENTS_PER_PROGRESS === 0) this.progress("reading elements", this.elements);
    if (kind === RECORD.BOUNDARY || kind === RECORD.BOX) {
      if (!structure.addPolygon(this.layerOf(element), points)) throw this.refusal(TOO_INTRICATE, element);
    } else if (kind === RECORD.PATH) this.addPath(structure, element);
    else if (kind === RECORD.SREF || kind === RECORD.AREF) this.addReference(structure, element, kind === RECORD.AREF);
    else if (kind === RECORD.TEXT && text)
      structure.labels.push({ text, layer: this.layerOf(element), loose: false, x: points[0], y: points[1] });
  }

  private addPath(structure: Draft<string>, element: Element): void {
    const { pathType, width } = element;
    if (!Object.values(PATH_TYPE).includes(pathType)) throw this.refusal(`there is no path type ${pathType}`, element);
    const usual = pathType === PATH_TYPE.square ? width / 2 : 0;
    structure.addWire(this.layerOf(element), element.points, {
      width,
      extensions: pathType === PATH_TYPE.extended ? [element.beginExtension, element.endExtension] : [usual, usual],
      roundEnds: pathType === PATH_TYPE.round,
    });
  }

  private addReference(structure: Draft<string>, element: Element, isArray: boolean): void {
    const { text: key, instanceName: name, offset } = element;
    if (key === undefined) throw this.refusal("this reference has no SNAME record", element);
    if (!(element.magnification >= 1 / MAX_MAGNIFICATION && element.magnification <= MAX_MAGNIFICATION))
      throw this.refusal(`a magnification must be between 1/${MAX_MAGNIFICATION} and ${MAX_MAGNIFICATION}`, element);
    if (element.isAbsolute && !this.warnedOfAbsolute) {
      this.warnedOfAbsolute = true;
      this.warn("gds-absolute", "absolute angles and magnifications are read as relative ones", offset);
    }
    const lattice = isArray ? this.latticeOf(element) : undefined;
    structure.references.push({ key, name, transform: element.transform(), lattice, index: offset });
  }

  /** The second and third points are where one more column and one more row would stand, in the parent's axes. */
  private latticeOf(element: Element): Lattice {
    const { columns, rows, points } = element;
    if (columns === 0 || rows === 0 || points.length < 6)
      throw this.refusal("an array needs columns, rows and three points", element);
    const [x, y, columnsX, columnsY, rowsX, rowsY] = points;
    const columnStep = [(columnsX - x) / columns, (columnsY - y) / columns] as const;
    return { columns, rows, columnStep, rowStep: [(rowsX - x) / rows, (rowsY - y) / rows] };
  }

  private layerOf(element: Element): string {
    const { layer, datatype } = element;
    if (layer < 0) throw this.refusal("this element has no LAYER record", element);
    const key = (layer << 16) | datatype;
    let name = this.layerNames.get(key);
    if (name === undefined) this.layerNames.set(key, (name = `${layer}/${datatype}`));
    return name;
  }

  private warn(rule: string, message: string, offset: number): void {
    this.host?.report({ rule, severity: "warning", message, nodes: [], position: { file: this.source.name, offset } });
  }

  private refusal(message: string, { offset }: Element): Error {
    return this.records.refusal(message, offset);
  }
}

export function readGds(source: Source, host?: Pick<Host, "report">, progress?: Progress): Layout {
  return new GdsReader(source, host, progress).read();
}
