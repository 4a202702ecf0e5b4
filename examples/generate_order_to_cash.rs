//! Generates an invented object-centric log, in OCEL 2.0, of an order-to-cash process.
//!
//!     cargo run --example generate_order_to_cash -- assets/order-to-cash.json.gz
//!
//! The items of an order are picked one by one, and travel with whichever others are ready for the
//! same customer. The seed is fixed, so every run writes the same log.

use std::error::Error;
use std::fs::File;

use fastrand::Rng;
use flate2::Compression;
use flate2::write::GzEncoder;
use jiff::ToSpan;
use jiff::civil::date;
use serde_json::{Value, json};

const ORDERS: usize = 400;
const CUSTOMERS: usize = 12;
/// Durations are in minutes.
const HOUR: i64 = 60;
const DAY: i64 = 24 * HOUR;
/// A delivery takes all of a customer's items that are picked within this time of its first.
const PACKING_WINDOW: i64 = 2 * DAY;

/// Times are minutes since the start of 2025.
struct GeneratedEvent {
    activity: &'static str,
    time: i64,
    objects: Vec<String>,
}

struct PickedItem {
    id: String,
    customer: usize,
    time: i64,
}

struct LogGenerator {
    rng: Rng,
    objects: Vec<Value>,
    events: Vec<GeneratedEvent>,
    picked: Vec<PickedItem>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("name the file to write")?;
    let mut generator = LogGenerator {
        rng: Rng::with_seed(2025),
        objects: Vec::new(),
        events: Vec::new(),
        picked: Vec::new(),
    };
    for customer in 0..CUSTOMERS {
        let region = ["North", "South", "West"][customer % 3];
        generator.add_object(&customer_id(customer), "customers", "region", region.into());
    }
    for order in 1..=ORDERS {
        generator.add_order(order);
    }
    generator.add_deliveries();
    let mut file = GzEncoder::new(File::create(path)?, Compression::best());
    serde_json::to_writer(&mut file, &generator.into_ocel())?;
    file.finish()?;
    Ok(())
}

fn customer_id(customer: usize) -> String {
    format!("customer-{}", customer + 1)
}

impl LogGenerator {
    fn add_object(&mut self, id: &str, object_type: &str, key: &str, value: Value) {
        let attribute = json!({"name": key, "time": "1970-01-01T00:00:00Z", "value": value});
        self.objects
            .push(json!({"id": id, "type": object_type, "attributes": [attribute]}));
    }

    /// Adds an event up to `max_wait` after `previous`, and returns its time.
    fn add_event(
        &mut self,
        activity: &'static str,
        previous: i64,
        max_wait: i64,
        objects: &[String],
    ) -> i64 {
        let time = previous + self.rng.i64(max_wait / 8..=max_wait);
        let objects = objects.to_vec();
        self.events.push(GeneratedEvent {
            activity,
            time,
            objects,
        });
        time
    }

    fn add_order(&mut self, number: usize) {
        let order = [format!("order-{number}")];
        let customer = self.rng.u32(..CUSTOMERS as u32) as usize;
        let items =
            Vec::from_iter((1..=self.rng.u32(1..=4)).map(|item| format!("item-{number}-{item}")));
        let amount = items.len() as u32 * self.rng.u32(20..400);
        self.add_object(&order[0], "orders", "amount", amount.into());

        let with_items = [order.as_slice(), &items].concat();
        let with_customer = [with_items.as_slice(), &[customer_id(customer)]].concat();
        let placed = self.add_event(
            "Place order",
            number as i64 * 10 * HOUR,
            DAY,
            &with_customer,
        );
        let confirmed = self.add_event("Confirm order", placed, DAY, &with_items);
        for item in items {
            self.pick(item, customer, confirmed);
        }
        let mut time = self.add_event("Send invoice", confirmed, 4 * DAY, &order);
        if self.rng.f32() < 0.2 {
            time = self.add_event("Send reminder", time + 21 * DAY, 4 * DAY, &order);
        }
        self.add_event(
            "Receive payment",
            time,
            20 * DAY,
            &[order[0].clone(), customer_id(customer)],
        );
    }

    fn pick(&mut self, id: String, customer: usize, mut time: i64) {
        let is_imported = self.rng.f32() < 0.3;
        let origin = if is_imported { "imported" } else { "local" };
        self.add_object(&id, "items", "origin", origin.into());
        let item = std::slice::from_ref(&id);
        let reorder_chance = if is_imported { 0.45 } else { 0.05 };
        if self.rng.f32() < reorder_chance {
            time = self.add_event("Reorder item", time, DAY, item) + 6 * DAY;
        }
        let time = self.add_event("Pick item", time, 2 * DAY, item);
        self.picked.push(PickedItem { id, customer, time });
    }

    fn add_deliveries(&mut self) {
        let mut picked = std::mem::take(&mut self.picked);
        picked.sort_by_key(|item| (item.customer, item.time));
        let mut rest = picked.as_slice();
        let mut number = 0;
        while let Some(first) = rest.first() {
            let closing = first.time + PACKING_WINDOW;
            let count = rest
                .partition_point(|item| item.customer == first.customer && item.time <= closing);
            number += 1;
            let delivery = format!("delivery-{number}");
            let carrier = ["Road", "Road", "Express"][self.rng.u32(..3) as usize];
            self.add_object(&delivery, "deliveries", "carrier", carrier.into());
            let mut objects = Vec::from_iter(rest[..count].iter().map(|item| item.id.clone()));
            objects.push(delivery.clone());
            let mut time = self.add_event("Pack delivery", closing, 4 * HOUR, &objects);
            if self.rng.f32() < 0.12 {
                time = self.add_event("Miss customer", time, 3 * DAY, &[delivery]);
            }
            self.add_event("Deliver", time, 3 * DAY, &objects);
            rest = &rest[count..];
        }
    }

    fn into_ocel(mut self) -> Value {
        self.events.sort_by_key(|event| event.time);
        let mut activities = Vec::from_iter(self.events.iter().map(|event| event.activity));
        activities.sort_unstable();
        activities.dedup();
        let event_types = activities
            .iter()
            .map(|name| json!({"name": name, "attributes": []}));
        let object_types = [
            ["orders", "amount", "integer"],
            ["items", "origin", "string"],
            ["deliveries", "carrier", "string"],
            ["customers", "region", "string"],
        ]
        .map(
            |[name, key, kind]| json!({"name": name, "attributes": [{"name": key, "type": kind}]}),
        );
        let events = (1..).zip(&self.events).map(|(number, event)| {
            let time = date(2025, 1, 1).at(0, 0, 0, 0) + event.time.minutes();
            let links = event
                .objects
                .iter()
                .map(|id| json!({"objectId": id, "qualifier": ""}));
            json!({
                "id": format!("event-{number}"),
                "type": event.activity,
                "time": format!("{time}Z"),
                "attributes": [],
                "relationships": Vec::from_iter(links),
            })
        });
        json!({
            "eventTypes": Vec::from_iter(event_types),
            "objectTypes": object_types,
            "events": Vec::from_iter(events),
            "objects": self.objects,
        })
    }
}
