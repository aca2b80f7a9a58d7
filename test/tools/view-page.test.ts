// The page of `view`, used in Chromium.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, onTestFinished } from "vitest";
import { findNet, launchChromium, openPage, settled } from "../support/browser.ts";
import { moskit, ROOT, scratch } from "../support/cli.ts";
import { corpus, testWith } from "../support/outside.ts";
import { SHIFT_REGISTER } from "../support/shift-register.ts";
import { startWatch } from "../support/watcher.ts";

const test = testWith("chromium");
let launched;
afterAll(async () => (await launched)?.close());

async function open(file, options) {
  const { page, mishaps } = await openPage(await (launched ??= launchChromium()), file, options);
  onTestFinished(async () => {
    await page.close();
    expect(mishaps).toEqual([]);
  });
  return page;
}

function view(files, words, options) {
  const cwd = scratch({ ...SHIFT_REGISTER, ...files });
  expect(moskit(["view", ...words, "-o", "page.html"], { cwd }).status).toBeLessThan(2);
  return open(join(cwd, "page.html"), options);
}

const layoutOf = (page) => page.getByRole("img", { name: "Layout" });
const litName = (page) => page.locator(".net-panel h3").textContent();

/** The point under a pixel of the page, in microns, as the readout gives it. */
async function placeAt(page, x, y) {
  await page.mouse.move(x, y);
  const text = await page.getByLabel("Under the pointer").locator("div").last().textContent();
  return text.match(/-?[\d.]+/g).map(Number);
}

/** The place in the middle of the layout, the pixels to a micron, and the pixel of any place. */
async function cameraOf(page) {
  const box = await layoutOf(page).boundingBox();
  const [x, y] = [Math.round(box.x + box.width / 2), Math.round(box.y + box.height / 2)];
  const [further] = await placeAt(page, x + 200, y);
  const middle = await placeAt(page, x, y);
  const scale = 200 / (further - middle[0]);
  return { middle, scale, pixelOf: (atX, atY) => [x + (atX - middle[0]) * scale, y - (atY - middle[1]) * scale] };
}

/** The name of the colour that is painted at each place. */
async function coloursAt(page, ...places) {
  await settled(page);
  const { pixelOf } = await cameraOf(page);
  const pixels = await layoutOf(page).evaluate(
    (canvas, points) => {
      const { left, top } = canvas.getBoundingClientRect();
      return points.map(([x, y]) => [
        ...canvas.getContext("2d").getImageData((x - left) * devicePixelRatio, (y - top) * devicePixelRatio, 1, 1).data,
      ]);
    },
    places.map((place) => pixelOf(...place)),
  );
  return pixels.map(([red, green, blue]) => {
    if (Math.max(red, green, blue) < 32) return "none";
    if (Math.min(red, green, blue) > 150) return "lit";
    if (blue > red && blue > green) return "blue";
    if (green > red) return "green";
    return green > 1.3 * blue ? "amber" : blue > 1.3 * green ? "magenta" : "red";
  });
}

// Places of the shift register, in microns.
const PHI1_METAL = [300, -15];
const PHI1_POLY = [500, 55];
const PHI2_METAL = [300, -35];
const GROUND_DIFFUSION = [375, 14];
const Q0_POLY = [140.5, 62];
const Q3_POLY = [620.5, 62];
const CROSSING = [260, -15];
const EMPTY = [250, 60];

test("layers have their customary colours, and can be switched off, on a dense screen too", async () => {
  const page = await view({}, ["chip.cif"], { deviceScaleFactor: 2 });
  const colours = () => coloursAt(page, PHI1_METAL, PHI1_POLY, GROUND_DIFFUSION, EMPTY);
  expect(await colours()).toEqual(["blue", "red", "green", "none"]);
  await page.getByLabel("metal").click();
  expect(await colours()).toEqual(["none", "red", "green", "none"]);
  await page.getByLabel("diffusion").click({ modifiers: ["Shift"] });
  expect(await colours()).toEqual(["none", "none", "green", "none"]);
});

test("the wheel zooms about the pointer, a drag pans, and F fits", async () => {
  const page = await view({}, ["chip.cif"]);
  const whole = await cameraOf(page);
  const pixel = whole.pixelOf(...PHI1_POLY).map(Math.round);
  const place = await placeAt(page, ...pixel);
  await page.mouse.wheel(0, -300);
  await expect.poll(async () => (await cameraOf(page)).scale, { timeout: 60_000 }).toBeGreaterThan(1.5 * whole.scale);
  expect(await placeAt(page, ...pixel)).toEqual(place);
  await page.mouse.down();
  await page.mouse.move(pixel[0] - 150, pixel[1] + 40, { steps: 3 });
  await page.mouse.up();
  await page.mouse.move(pixel[0], pixel[1]);
  expect(await placeAt(page, pixel[0] - 150, pixel[1] + 40)).toEqual(place);
  expect(await coloursAt(page, PHI1_POLY)).toEqual(["red"]);
  await page.keyboard.press("f");
  await settled(page);
  expect((await cameraOf(page)).middle).toEqual(whole.middle);
});

test("a click lights a whole net, another the net beneath, and one beside them none", async () => {
  const page = await view({}, ["chip.cif", "--sim", "chip.src"]);
  const { pixelOf } = await cameraOf(page);
  await page.mouse.click(...pixelOf(...CROSSING));
  expect(await litName(page)).toBe("phi1");
  expect(await coloursAt(page, PHI1_METAL, PHI1_POLY, PHI2_METAL)).toEqual(["lit", "lit", "blue"]);
  await page.mouse.click(...pixelOf(...CROSSING));
  expect(await litName(page)).toBe("phi2");
  await page.mouse.click(...pixelOf(...EMPTY));
  expect(await page.locator(".net-panel h2").textContent()).toBe("21 nets");
});

test("a search finds any of a net's names, and lists its transistors with their strengths", async () => {
  const page = await view({}, ["chip.cif"]);
  await findNet(page, "gnd");
  expect(await litName(page)).toBe("Gnd");
  await findNet(page, "Q[0]");
  const rows = await page.getByRole("listitem").allInnerTexts();
  expect(rows.map((row) => row.replace(/\s+/g, " "))).toEqual([
    "n strength 3 10/5 µm ◎ gate bit0/slave/stored to Gnd",
    "n strength 2 5/5 µm ◎ gate phi1 to bit1/master/stored",
    "d strength 1 5/20 µm ◎ gate q[0] to Vdd",
    "d strength 1 5/20 µm ◎ from q[0] to Vdd",
  ]);
  expect(await coloursAt(page, Q0_POLY)).toEqual(["lit"]);
  await page.getByRole("button", { name: "phi1" }).click();
  expect(await litName(page)).toBe("phi1");
  await page.keyboard.press("Backspace");
  expect(await litName(page)).toBe("q[0]");
});

test("a finding zooms to its place", async () => {
  const page = await view({ "chip.cif": SHIFT_REGISTER["chip.cif"].replace("94 in", "94 stray 200 28 NM;\n94 in") }, [
    "chip.cif",
  ]);
  const whole = await cameraOf(page);
  await page.getByRole("button", { name: /label stray/ }).click();
  await settled(page);
  const { middle, scale } = await cameraOf(page);
  expect(Math.hypot(middle[0] - 500, middle[1] - 70)).toBeLessThan(1);
  expect(scale).toBeGreaterThan(2 * whole.scale);
});

test("the time slider colours the nets 0, 1 and X", async () => {
  const page = await view({}, ["chip.cif", "--sim", "chip.src"]);
  const state = async () => [
    await page.getByLabel("Now").textContent(),
    await page.locator(".signals b").first().textContent(),
    ...(await coloursAt(page, PHI1_METAL, PHI2_METAL, Q0_POLY, Q3_POLY)),
  ];
  await page.getByRole("slider").fill("4");
  expect(await state()).toEqual(["2.1", "XXX1", "amber", "blue", "amber", "magenta"]);
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  expect(await state()).toEqual(["2.3", "XX10", "blue", "amber", "blue", "magenta"]);
  await page.getByLabel("Play").click();
  await page.getByLabel("Now").getByText("4.4").waitFor();
  expect(await state()).toEqual(["4.4", "1011", "blue", "blue", "amber", "amber"]);
});

test("the page opens where a counterexample fails", async () => {
  const wrong = SHIFT_REGISTER["chip.ste"].replace("is d at 15", "is d ^ 4'b1000 at 15");
  const page = await view({ "chip.ste": wrong }, ["chip.cif", "--sim", "chip.src", "--ste", "chip.ste"]);
  const [, name, value] = /at time 15, (\S+) is (.)/.exec(await page.locator(".finding").textContent());
  expect([name, await litName(page), await page.getByLabel("Now").textContent()]).toEqual(["q[3]", "q[3]", "15"]);
  expect(await page.locator(".net-panel > header .value").textContent()).toBe(value);
  expect(await page.getByLabel("Trace").inputValue()).toBe("loads: failed");
  await page.getByLabel("Trace").selectOption("chip.src");
  expect(await page.getByLabel("Now").textContent()).toBe("1.1");
});

test("a netlist without a layout is drawn as a schematic, which can be walked", async () => {
  const and = `i Vdd ; i Gnd ; i a ; i b ; s 1 y ; /port 1 ; s 1 nand ; s 1 m ;
    p 1 a Vdd nand ; p 1 b Vdd nand ; n 1 a nand m ; n 1 b m Gnd ; p 1 nand Vdd y ; n 1 nand y Gnd ; .`;
  const page = await view({ "and.ntk": and }, ["and.ntk"]);
  const names = () => page.locator("svg .net title").allTextContents();
  expect(await names()).toEqual(["nand", "Vdd", "nand", "Gnd", "y"]);
  await page.locator("svg .net").first().click();
  expect((await names()).join(" ")).toBe("a b Vdd a m b Gnd y Vdd Gnd y nand");
});

test("a design without a net still has a page", async () => {
  const page = await view({ "none.ntk": "." }, ["none.ntk"]);
  expect(await page.locator("h1 + small").textContent()).toBe("0 transistors, 0 nets");
});

test("names are text, never markup", async () => {
  const names = ["</script><script>alert(1)</script>", "<img/src=x/onerror=alert(2)>", "<!--<script>&amp'$&`\u00b5"];
  const layout = names.reduce((text, name, bit) => text.split(`q[${bit}]`).join(name), SHIFT_REGISTER["chip.cif"]);
  const [file, script] = ["<b>&lt.cif", "<i>.src"];
  const page = await view({ [file]: layout, [script]: `phase\nverify ${names[1]}:1\n` }, [file, "--sim", script]);
  await page.getByRole("button", { name: "Schematic" }).click();
  for (const name of names) {
    await findNet(page, name);
    expect(await litName(page)).toBe(name);
    expect(await page.locator("svg .net title").allTextContents()).toContain(name);
  }
  expect([await page.title(), await page.getByLabel("Trace").inputValue()]).toEqual([`${file} – moskit`, script]);
  expect(await page.locator(".finding").last().textContent()).toContain(names[1]);
  expect(await page.locator("img, i, h1 b, body script").count()).toBe(0);
});

test("under watch, an open page follows each save, and keeps its view", async () => {
  const cwd = scratch(SHIFT_REGISTER);
  const watch = startWatch(["chip.cif", "--html", "page.html"], cwd);
  try {
    await watch.round();
    const page = await open(join(cwd, "page.html"));
    await findNet(page, "q[1]");
    const { middle } = await cameraOf(page);
    writeFileSync(join(cwd, "chip.cif"), SHIFT_REGISTER["chip.cif"].replace("94 in", "94 stray 200 28 NM;\n94 in"));
    await page.getByRole("button", { name: /label stray/ }).waitFor();
    await settled(page);
    expect([await litName(page), (await cameraOf(page)).middle]).toEqual(["q[1]", middle]);
  } finally {
    await watch.stop();
  }
});

testWith("chromium", "corpus")("the 6502 fetches its reset vector", async () => {
  const cwd = scratch();
  const words = [corpus("layouts/nmos-chips/6502/6502.cif"), "--sim", "run.src", "-o", join(cwd, "page.html")];
  expect(moskit(["view", ...words], { cwd: join(ROOT, "examples/6502") }).status).toBe(0);
  const page = await open(join(cwd, "page.html"));
  await page.getByRole("slider").fill("29");
  expect(await page.getByRole("button", { name: "ADDRESS" }).textContent()).toBe("ADDRESS0xfffc");
  await findNet(page, "Gnd");
  expect(await page.getByRole("listitem").count()).toBeLessThanOrEqual(100);
});
