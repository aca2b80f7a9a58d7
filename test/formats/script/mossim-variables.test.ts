import fc from "fast-check";
import { expect, test } from "vitest";
import { networkText } from "../../support/random-networks.ts";
import { inputs, simulator, storage } from "../../support/simulator.ts";

const XNOR = `${inputs("A B")} s 1 C ; d 1 C C Vdd ; n 2 B A C ; n 2 A B C ;`;
const LATCH = `${inputs("ck in")} ${storage("held")} n 1 ck in held ;`;
const WORD = `${inputs("v2 v1 v0")} v V v2 v1 v0 ;`;

test.each([
  [XNOR, "boolean a,b ;; set A:a, B:b ;; phase ;; get C ;; verify C:~(a^b) C:a==b", "C:~a^b"],
  [
    XNOR,
    "boolean a b ;; set A:a B:b ;; phase ;; verify C:a&b",
    "t.src:4:8: error: at 1.1, C is 1, not 0, when a=0 b=0 [verify]",
  ],
  [LATCH, "boolean c d ;; set ck:c in:d ;; phase ;; get held", "held:~c?X:d"],
  [LATCH, "set ck:1 in:1 ;; phase ;; boolean c d ;; set ck:c in:d ;; phase ;; get held", "held:d|~c"],
  [
    LATCH,
    "boolean d ;; force held:d ;; set ck:0 ;; phase ;; unforce held ;; phase ;; get held ;; init ;; get held",
    "held:d\nheld:X",
  ],
  [
    LATCH,
    "boolean d e ;; sw ternary:1 ;; set ck:1 in:d ;; phase ;; set ck:0 in:e ;; phase ;; get held",
    "held:d^e?X:e",
  ],
  [WORD, "boolean a[2] b[2] ;; set V:a+b ;; get v0 ;; verify V:b+a v1:0:a[1:0]+b", "v0:a[0]^b[0]"],
  [WORD, "boolean s ;; set V:s?5:4 ;; get V", "V:{1,0,s}"],
  [WORD, "boolean s ;; set V:s+t", /t.src:2:5: error: in s\+t: .*t is not declared/],
  [WORD, "boolean s ;; switch static:1", /static cannot be used with boolean variables/],
  [WORD, "boolean s ;; dump it", /dump cannot be used with boolean variables/],
  [WORD, "boolean s s", /already declared/],
  [WORD, "boolean s[9999999999]", /at most 2048 bits/],
])("%#: symbolic values", async (statements, commands, expected) => {
  const printed = await simulator(statements).values(commands);
  if (typeof expected === "string") expect(printed).toBe(expected);
  else expect(printed).toMatch(expected);
});

test("the paper's serial adder adds, a bit a cycle", async () => {
  let count = 0;
  const gates = [];
  const nand = (a, b, out = `g${count++}`) => {
    gates.push(`s 1 ${out} ; s 1 ${out}m ; d 1 ${out} ${out} Vdd ; n 2 ${a} ${out} ${out}m ; n 2 ${b} ${out}m Gnd ;`);
    return out;
  };
  const halfAdder = (a, b, out) => {
    const both = nand(a, b);
    return [nand(nand(a, both), nand(b, both), out), both];
  };
  const [half, first] = halfAdder("A", "B");
  nand(first, halfAdder(half, nand("slave", "slave", "Carry"), "Sum")[1], "next");
  nand("master", "master", "inverse");
  const adder = `${inputs("A B phi1 phi2")} ${storage("master slave")} ${gates.join(" ")} n 2 phi1 next master ; n 2 phi2 inverse slave ;`;
  const bits = [0, 1, 2, 3, 4, 5, 6, 7, 8].map((bit) => {
    const operands = bit < 8 ? `A:a[${bit}] B:b[${bit}]` : "A:0 B:0";
    return `set ${operands} ;; verify /1 Sum:(a+b+cin+0)>>${bit} ;; cycle`;
  });
  const start = "clock phi1:1000 phi2:0010 ;; boolean cin a[8] b[8] ;; set A:cin B:cin ;; cycle ;; get Carry";
  expect(await simulator(adder).values([start, ...bits].join(" ;; "))).toBe("Carry:cin");
  expect(await simulator(adder.replace("n 2 phi1", "n 2 Gnd")).values([start, ...bits].join(" ;; "))).toMatch(
    /\[verify\]/,
  );
});

test("a symbolic run equals the plain run under each assignment", async () => {
  await fc.assert(
    fc.asyncProperty(networkText(), async (text) => {
      const start = "set s0:0 s1:1 s2:0 s3:1 ;; limit step:5";
      const symbolic = simulator(text);
      await symbolic(`${start} ;; boolean v[3] ;; set i2:0:v ;; phase`);
      const { network, variables } = symbolic.session.design;
      for (let v = 0; v < 8; v++) {
        const plain = simulator(text);
        await plain(`${start} ;; set /o i2:0:${v} ;; phase`);
        const ones = new Set([0, 1, 2].filter((variable) => (v << variable) & 4));
        for (let node = 5; node < 9; node++) {
          const rails = variables.engine.railsOf(network.exactValue(node));
          const [high, low] = [rails.high, rails.low].map((f) => variables.engine.bdd.evaluate(f, ones));
          expect(high && low ? 2 : Number(high)).toBe(plain.session.design.network.value(node));
        }
      }
    }),
    { numRuns: 25 },
  );
});
