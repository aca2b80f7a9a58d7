import { expect, test } from "vitest";
import { readVerilog } from "../../../formats/verilog/read.ts";
import { D_TYPE, N_TYPE } from "../../../lib/netlist/netlist.ts";
import { withSupplies } from "../../../lib/netlist/supplies.ts";
import { hostWith, refusalText, sourceOf, transistorLines } from "../../support/netlists.ts";
import { messagesOf } from "../helpers.ts";

const LIBRARY = sourceOf(".subckt INV Y vdd gnd A\nM1 Y A vdd vdd pfet\nM2 Y A gnd gnd nfet\n.ends", "cells.sp");
const PASS = "module pass #(parameter W = 1) (input [W-1:0] g, inout s); nmos m[W-1:0] (s, 1'b0, g); endmodule\n";
const FILES = {
  "pass.v": PASS,
  "self.v": '`include "self.v"',
  "guarded.v": `\`ifndef ONCE\n\`define ONCE\n\`include "guarded.v"\n${PASS}\`endif`,
};
const read = (text, host = hostWith(FILES)) =>
  withSupplies(readVerilog(sourceOf(text), host, { libraries: [LIBRARY] }));
const body = (items) => `module t(a, b, y); input a, b; output y; ${items} endmodule`;

test.each([
  [body("wire p, P; nmos (p, P, a), n2 (P, p, b);"), ["n a P p", "n b p P"]],
  [body("supply1 hi; /* c */ (* keep *) pmos #(1:2:3) \\m.1 (\\y , hi, a); // c\n"), ["p a Vdd y"]],
  [body("cmos (y, w, a, b); tranif0 (y, w, a); pullup (y);"), ["n a w y", "p b w y", "p a w y", "d y Vdd y"]],
  [body("wire [0:3] w; assign w[1:2] = {a, b}, y = w[3]; tran (w[0], y); nmos (w[0], w[1], w[2]);"), ["n b a y"]],
  [body("wire [1:0] w; wire \\w[1] ; nmos (w[1], \\w[1] , a);"), ["n a w[1]#2# w[1]"]],
  [PASS + body("pass #(2) u ({a, b}, y);"), ["n a Gnd y", "n b Gnd y"]],
  [PASS + body("pass #(.W(2)) u (.s(y), .g({2{a}}));"), ["n a Gnd y", "n a Gnd y"]],
  [PASS + body("pass u[1:0] (.g(2'b10), .s());"), ["n Vdd Gnd u[1]/s", "n Gnd Gnd u[0]/s"]],
  [
    '`timescale 1ns/1ps\n`include "pass.v"\n`define G b\n' +
      body("`ifdef NO x `elsif G pass u (`G, y); `else x `endif"),
    ["n b Gnd y"],
  ],
  [
    "`suppress_faults\n" +
      PASS.replace("W = 1", 'W = 1, parameter real D = 0.5e-3, S = "a,b"') +
      `${body('pass #(.S("x"), .W($clog2(2**2))) u ({a, b}, y); specify endspecify')} : t`,
    ["n a Gnd y", "n b Gnd y"],
  ],
  [body("nmos #1ns (y, a, b);"), ["n b a y"]],
  ['`include "guarded.v"\n' + body("pass u (a, y);"), ["n a Gnd y"]],
  [body("INV u (.A(a), .Y(y));"), ["p a Vdd y", "n a Gnd y"]],
  [body("INV u (.A(a), .Y(y), .vdd(b), .VNB(a));"), ["p a b y", "n a Gnd y"]],
  [
    `module INV(A, Y); input A; output reg Y; always @(*) Y = ~A; endmodule ${body("INV u (a, y);")}`,
    ["p a Vdd y", "n a Gnd y"],
  ],
])("%s", (text, expected) => {
  expect(transistorLines(read(text))).toEqual(expected);
});

/** The value of y in a network without feedback: "z" if no supply reaches it, and "x" if both do. */
function outputFor({ transistors: { type, gate, source, drain }, names, vdd, gnd }, [a, b]) {
  const inputs = [[vdd, "1"], [gnd, "0"], [names.find("a"), a], [names.find("b"), b]]; // prettier-ignore
  const valueOf = (start) => {
    const [seen, found] = [new Set([start]), new Set()];
    for (const node of seen) {
      const input = inputs.find(([input]) => input === node);
      if (input) found.add(input[1]);
      else
        type.forEach((kind, t) => {
          const touches = source[t] === node || drain[t] === node;
          if (touches && (kind === D_TYPE || valueOf(gate[t]) === (kind === N_TYPE ? "1" : "0")))
            seen.add(source[t]).add(drain[t]);
        });
    }
    return found.size > 1 ? "x" : ([...found][0] ?? "z");
  };
  return valueOf(names.find("y"));
}

test.each([
  ["and (y, a, b);", "0001"],
  ["nand (y, a, b, 1'b1);", "1110"],
  ["or (y, a, b);", "0111"],
  ["nor (y, a, b);", "1000"],
  ["xor (y, a, b, 1'b1);", "1001"],
  ["xnor (y, a, b);", "1001"],
  ["buf (w, y, a);", "0011"],
  ["not (highz1, strong0) (y, b);", "z0z0"],
  ["bufif1 (y, a, b);", "z0z1"],
  ["notif0 (y, a, b);", "1z0z"],
  ["assign y = a | b & ~a ^ 1'b1;", "1011"],
  ["assign y = a ? b : !b;", "1001"],
  ["assign y = b ? a : 1'bz;", "z0z1"],
  ["assign y = ^{a, b} && |{a, 2'h0};", "0010"],
  ["wire [1:0] w = ~a; assign y = w[1];", "1111"],
  ["assign y = ~&{a, b};", "1110"],
  ["wire [1:0] w = ~|{a, b}; assign y = w[1];", "0000"],
  ["wire signed [1:0] s = {a, b}; wire [3:0] w = s; assign y = w[3];", "0011"],
  ["wire signed [1:0] s = {a, b}; wire [3:0] w = s | 2'b00; assign y = w[3];", "0000"],
  ["parameter [1:0] P = 1; wire [2:0] w = {a, P}; assign y = w[2];", "0011"],
  ["localparam P = 3'd1; wire [3:0] w = {b, P}; assign y = w[3];", "0101"],
  ["wire (highz1, strong0) w = a; assign y = w;", "00zz"],
])("%s gives %s", (items, table) => {
  const netlist = read(body(items));
  expect(["00", "01", "10", "11"].map((inputs) => outputFor(netlist, inputs)).join("")).toBe(table);
});

test("strengths and charges that the text gives are kept", () => {
  const { assigned, transistors, nodes, names } = read(body("trireg (large) w; nmos (w, a, b); rnmos (y, w, b);"));
  expect([assigned, [...transistors.strength], nodes.size[names.find("w")]]).toEqual([true, [3, 2], 4]);
  expect(read(body("nand (y, a, b);")).assigned).toBe(false);
});

test("guesses and omissions are reported", () => {
  const host = hostWith();
  read(
    `module box(p); input p; endmodule ${body("TAP t (.VPWR(vdd)); INV u (y, a); box v (a); not #1 (w, a);")}`,
    host,
  );
  expect(messagesOf(host)).toEqual([
    "cell TAP is not defined; it touches only the supplies, and is dropped",
    "INV is connected by position, in the order of its SPICE pins",
    "module box holds no devices; pass its SPICE with --lib",
    "dropped 1 delay",
  ]);
});

const doubling = Array.from({ length: 40 }, (_, n) => `module c${n + 1}; c${n} a(), b(); endmodule\n`).join("");

test.each([
  [body("\n  INVX u (.A(a));"), "test:2:10: error: cell INVX is not defined; did you mean INV?"],
  [body("INV u (.B(a));"), "INV has no port B"],
  [body("INV u (.A({a, b}));"), "expected 1 bit here, not 2"],
  [body("wire [3:0] w; not (y, w[4]);"), "w[3:0] has no bit 4"],
  [body("t u (a, b, y);"), "module t instantiates itself"],
  [body("always @(a) y = a;"), '"always" is not structural Verilog'],
  [body("assign y = a + b;"), "the operator + is not structural"],
  [body("nmos (y, a);"), "nmos takes 3 terminals, not 2"],
  [body(`assign y = ${"(".repeat(9999)}`), "nests more than 200 deep"],
  [body("wire [99999999:0] w;"), "wider than"],
  ["module t(a); input a;", "t has no endmodule"],
  ["module t(a); endmodule", "the port a is not declared"],
  ['`include "self.v"', "self.v includes itself"],
  ["`define F(x) x\n`F(1)", "`F takes arguments"],
  [body("assign y = a == b;"), "the operator == is not structural"],
  [body("wire [3:0] w; assign y = w[0:1];"), "w[0:1] runs the other way from w[3:0]"],
  [body('parameter S = "no"; assign y = S;'), "the parameter S is no whole number"],
  [`module c0; not (a, b); endmodule ${doubling}`, "expands to more than"],
])("case %#", (text, message) => {
  expect(refusalText(() => read(text))).toContain(message);
});
