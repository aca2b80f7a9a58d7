// Writes GDSII record by record, from the Stream Format Manual, so that tests can also write it wrongly.

function record(type, dataType, data = Buffer.alloc(0)) {
  const header = Buffer.from([0, 0, type, dataType]);
  header.writeUInt16BE(4 + data.length);
  return Buffer.concat([header, data]);
}

const integers =
  (type, bytes) =>
  (...values) => {
    const data = Buffer.alloc(bytes * values.length);
    values.forEach((value, at) => data.writeIntBE(value, bytes * at, bytes));
    return record(type, bytes === 2 ? 2 : 3, data);
  };

const reals =
  (type) =>
  (...values) => {
    const data = Buffer.alloc(8 * values.length);
    values.forEach((value, at) => {
      const exponent = Math.floor(Math.log2(Math.abs(value)) / 4) + 1;
      data.writeBigUInt64BE(BigInt(Math.round((Math.abs(value) / 16 ** exponent) * 2 ** 56)), 8 * at);
      data[8 * at] = (value < 0 ? 0x80 : 0) + exponent + 64;
    });
    return record(type, 5, data);
  };

const text = (type) => (value) => record(type, 6, Buffer.from(Buffer.byteLength(value) % 2 ? `${value}\0` : value));
const element =
  (type) =>
  (...fields) =>
    Buffer.concat([record(type, 0), ...fields, record(0x11, 0)]);

export const [boundary, path, sref, aref, label, node, box] = [0x08, 0x09, 0x0a, 0x0b, 0x0c, 0x15, 0x2d].map(element);
export const [layer, datatype, colrow, pathtype, propattr] = [0x0d, 0x0e, 0x13, 0x21, 0x2b].map((type) =>
  integers(type, 2),
);
export const [width, xy, bgnextn, endextn] = [0x0f, 0x10, 0x30, 0x31].map((type) => integers(type, 4));
export const [sname, string, propvalue] = [0x12, 0x19, 0x2c].map(text);
export const [mag, angle] = [0x1b, 0x1c].map(reals);
export const reflected = record(0x1a, 1, Buffer.from([0x80, 0]));
export const absolute = record(0x1a, 1, Buffer.from([0, 0x06]));

const DATES = new Array(12).fill(1);

export const structure = (name, ...elements) =>
  Buffer.concat([integers(0x05, 2)(...DATES), text(0x06)(name), ...elements, record(0x07, 0)]);

export const library = (metresPerUnit, ...structures) =>
  Buffer.concat([
    integers(0x00, 2)(600),
    integers(0x01, 2)(...DATES),
    text(0x02)("test"),
    reals(0x03)(metresPerUnit * 1e6, metresPerUnit),
    ...structures,
    record(0x04, 0),
  ]);

export const rectangle = (number, left, bottom, right, top) =>
  boundary(layer(number), datatype(0), xy(left, bottom, right, bottom, right, top, left, top, left, bottom));
