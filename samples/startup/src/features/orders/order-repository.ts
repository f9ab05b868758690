export interface Order {
  readonly id: string;
  readonly cents: number;
}

export interface OrderRepository {
  find(id: string): Promise<Order | undefined>;
  save(order: Order): Promise<void>;
}
