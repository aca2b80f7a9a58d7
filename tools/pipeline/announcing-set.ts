/** As the `filesRead` of an `Io`, it tells of each file just before that is read. */
export class AnnouncingSet extends Set<string> {
  constructor(private readonly announce: (path: string) => void) {
    super();
  }

  override add(path: string): this {
    if (!this.has(path)) this.announce(path);
    return super.add(path);
  }
}
