import { rotation, type Transform } from "../../lib/layout/transform.ts";
import { RECORD, type Records } from "./records.ts";

const REFLECTED = 0x8000;
const ABSOLUTE = 0x0006;
/** The property in which Magic and OpenROAD keep an instance's name. */
const INSTANCE_NAME_PROPERTY = 61;
// prettier-ignore
const RIGHT_ANGLES = [[1, 0], [0, 1], [-1, 0], [0, -1]] as const;

/** The records that begin an element. */
export const ELEMENT_KINDS: ReadonlySet<number> = new Set(
  (["BOUNDARY", "PATH", "SREF", "AREF", "TEXT", "NODE", "BOX"] as const).map((name) => RECORD[name]),
);

/** The fields of an element of any kind, which may come in any order. */
export class Element {
  readonly offset: number;
  layer = -1;
  datatype = 0;
  readonly points: number[] = [];
  width = 0;
  pathType = 0;
  beginExtension = 0;
  endExtension = 0;
  /** A text's string, or the name of the structure referred to. */
  text: string | undefined = undefined;
  instanceName: string | undefined = undefined;
  columns = 0;
  rows = 0;
  magnification = 1;
  private degrees = 0;
  private flags = 0;

  /** Reads up to the element's ENDEL. */
  constructor(records: Records) {
    this.offset = records.offset;
    let property = 0;
    for (let type = records.next(); type !== RECORD.ENDEL; type = records.next()) {
      if (type === RECORD.XY) records.appendPoints(this.points);
      else if (type === RECORD.LAYER) this.layer = records.unsigned16();
      else if (type === RECORD.DATATYPE || type === RECORD.TEXTTYPE || type === RECORD.BOXTYPE)
        this.datatype = records.unsigned16();
      else if (type === RECORD.SNAME || type === RECORD.STRING) this.text = records.text();
      else if (type === RECORD.STRANS) this.flags = records.unsigned16();
      else if (type === RECORD.MAG) this.magnification = records.real();
      else if (type === RECORD.ANGLE) this.degrees = records.real();
      else if (type === RECORD.WIDTH) this.width = Math.abs(records.signed32());
      else if (type === RECORD.PATHTYPE) this.pathType = records.unsigned16();
      else if (type === RECORD.BGNEXTN) this.beginExtension = records.signed32();
      else if (type === RECORD.ENDEXTN) this.endExtension = records.signed32();
      else if (type === RECORD.COLROW) [this.columns, this.rows] = [records.unsigned16(0), records.unsigned16(1)];
      else if (type === RECORD.PROPATTR) property = records.unsigned16();
      else if (type === RECORD.PROPVALUE && property === INSTANCE_NAME_PROPERTY)
        this.instanceName = records.text() || undefined;
      else if (ELEMENT_KINDS.has(type) || type <= RECORD.ENDSTR)
        throw records.refusal("this element has no ENDEL record", this.offset);
    }
    if (this.points.length === 0) throw records.refusal("this element has no XY record", this.offset);
  }

  /** Whether its angle or magnification is meant to ignore those of the instances above it. */
  get isAbsolute(): boolean {
    return (this.flags & ABSOLUTE) !== 0;
  }

  /** Reflects about the x axis, magnifies, rotates, and moves to the first point. */
  transform(): Transform {
    const { degrees, magnification, points } = this;
    const radians = (degrees * Math.PI) / 180;
    const [cos, sin] = degrees % 90 === 0 ? RIGHT_ANGLES[(degrees / 90) & 3] : [Math.cos(radians), Math.sin(radians)];
    const { xx, xy, yx, yy } = rotation(cos, sin);
    const yScale = this.flags & REFLECTED ? -magnification : magnification;
    return {
      xx: xx * magnification,
      xy: xy * yScale,
      yx: yx * magnification,
      yy: yy * yScale,
      dx: points[0],
      dy: points[1],
    };
  }
}
