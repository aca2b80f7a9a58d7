/** The area that is on every layer of `on` and on none of `without`. */
export interface LayerRule {
  readonly on: readonly string[];
  readonly without?: readonly string[];
}

export interface DeviceRule extends LayerRule {
  readonly type: "n" | "p";
  /** The conductors of its gate, and of its source and drain. */
  readonly gate: string;
  readonly diffusion: string;
  /** A channel that meets this layer is a depletion transistor. */
  readonly depletion?: string;
}

/** How masks make a circuit in one process. */
export interface Technology {
  readonly name: string;
  /** Each mask, with the names that files give it. */
  readonly layers: Readonly<Record<string, readonly string[]>>;
  /** Layers that rules may use beside the masks. */
  readonly derived?: Readonly<Record<string, LayerRule>>;
  readonly conductors: Readonly<Record<string, LayerRule>>;
  /** A cut joins the conductors that it overlaps. */
  readonly cuts: readonly (LayerRule & { readonly joins: readonly string[] })[];
  readonly devices: readonly DeviceRule[];
}
