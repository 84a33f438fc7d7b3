"""What the application does once its amounts are encrypted."""

from datetime import date
from decimal import Decimal

from django.core.management import call_command
from django.db import DatabaseError, transaction
from django.db.models import (Avg, Case, Count, DecimalField, Exists, F, Max, Min, OuterRef, Q, Subquery, Sum, Value,
                              When, Window)
from django.db.models.functions import Abs, Coalesce, Rank, TruncMonth

from shop.models import Customer, Sale

MONEY = DecimalField(max_digits=20, decimal_places=2)
customers = Customer.objects.order_by("id")
sales = Sale.objects.order_by("id")


def show(title, work):
    """An error is printed too, so that one run shows every step that differs."""
    print("#", title)
    try:
        with transaction.atomic():
            result = work()
            print(*(result if hasattr(result, "query") else [result]), sep="\n")
    except DatabaseError as error:
        print("error", type(error).__name__, error)


def migrate(name):
    print("# migrate", name)
    call_command("migrate", "shop", name)
    call_command("inspectdb", "shop_customer", "shop_sale")


def create():
    show("create", lambda: customers.create(name="ann", city="Oslo", balance=Decimal("91827001.50"), points=91827002).id)
    show("get_or_create", lambda: customers.get_or_create(name="bob", defaults={"balance": 91827003})[1])
    show("update_or_create", lambda: customers.update_or_create(name="bob", defaults={"balance": "91827004.25"})[1])
    show("a customer without sales", lambda: customers.create(name="cyé", city="Oslo", balance=-91827005).id)
    show("bulk_create", lambda: len(sales.bulk_create(
        Sale(customer_id=1 + n % 2, day=date(2024, 1 + n % 3, 1 + n % 28), quantity=n % 4,
             amount=Decimal("91827000.05") + n * 7 % 20) for n in range(60))))
    show("a name twice", lambda: customers.create(name="ann", balance=91827006))
    show("no balance", lambda: customers.create(name="dan", balance=None, points=91827006))
    show("negative points", lambda: customers.create(name="dan", balance=1, points=-91827006))


def update():
    show("F()", lambda: customers.filter(name="ann").update(balance=F("balance") + Decimal("91827007.01")))
    show("F() by a factor", lambda: customers.update(balance=F("balance") * Decimal("1.03"), points=F("points") - 1))
    show("F() by an amount", lambda: sales.filter(amount__gt=91827017).update(amount=F("amount") - F("quantity")))
    # With F() here, MariaDB 10.11 itself gives every row of the plain twin the same amount.
    show("through a join", lambda: sales.filter(customer__city="Oslo", quantity=2).update(amount=91827009))
    show("save", save)
    show("bulk_update", lambda: sales.bulk_update(
        [Sale(id=n, amount=Decimal("91827010.10") + n) for n in (1, 2, 3)], ["amount"]))


def save():
    bob = customers.select_for_update().get(name="bob")
    bob.balance = F("balance") - Decimal("91827008.00")
    bob.points = 91827009
    bob.save()
    bob.refresh_from_db()
    return bob.balance, bob.points


def read():
    show("all", customers.values)
    show("filter", lambda: sales.filter(Q(amount__range=(91827003, 91827005)) | Q(quantity=3, day__month=1)).values())
    show("exclude", lambda: customers.exclude(points=91827009).values("name"))
    show("order and slice", lambda: sales.order_by("-amount", "id").values_list("id", "amount")[2:7])
    show("select_related", lambda: [(s.amount, s.customer.balance) for s in sales.select_related("customer")[:3]])
    show("count and exists", lambda: (sales.filter(amount__lt=91827010).count(), sales.filter(amount=91827019).exists()))
    show("distinct", lambda: sales.values_list("amount").order_by("amount").distinct())


def report():
    show("aggregate", lambda: sales.aggregate(Sum("amount"), Avg("amount"), Min("amount"), Max("amount"), Count("amount")))
    show("aggregate of products", lambda: sales.aggregate(
        total=Sum(F("amount") * F("quantity"), output_field=MONEY), winter=Sum("amount", filter=Q(day__month=1)),
        large=Count("id", filter=Q(amount__gte=91827015))))
    show("aggregate of nothing", lambda: sales.filter(quantity=9).aggregate(sum=Coalesce(Sum("amount"), Decimal(0))))
    spent = customers.annotate(spent=Sum("sales__amount"), visits=Count("sales"))
    show("annotate", spent.values)
    show("annotate and filter", lambda: spent.filter(spent__gt=F("balance")).order_by("-spent").values("name", "spent"))
    show("aggregate of annotate", lambda: spent.aggregate(Max("spent"), Avg("spent")))
    show("count of annotate", spent.filter(spent__gt=91827011).count)
    show("by month", lambda: sales.values(month=TruncMonth("day")).annotate(Avg("amount")).order_by("month"))
    show("expressions", lambda: customers.annotate(
        size=Abs("balance"), kind=Case(When(balance__lt=91827012, then=Value("low")), default=Value("high"))).values())


def nest():
    own = Sale.objects.filter(customer=OuterRef("id"))
    show("Subquery", lambda: customers.annotate(
        top=Subquery(own.order_by("-amount").values("amount")[:1])).values_list("name", "top"))
    show("Exists", lambda: customers.filter(Exists(own.filter(amount__gt=91827017))).values_list("name"))
    show("in a subquery", lambda: sales.filter(
        customer__in=Customer.objects.filter(balance__lt=91827012), quantity=1).values_list("id"))
    show("Window", lambda: sales.annotate(
        running=Window(Sum("amount"), partition_by=[F("customer")], order_by=F("id").asc()),
        place=Window(Rank(), order_by=F("amount").desc())).values_list("running", "place")[:9])
    show("union", lambda: Sale.objects.values_list("amount").union(
        Customer.objects.values_list("balance")).order_by("amount"))


def delete():
    show("delete", sales.filter(amount__lt=91827004).delete)
    show("delete with a cascade", customers.filter(balance__gt=91827013).delete)
    show("what is left", lambda: (list(customers.values()), sales.aggregate(Sum("amount"))))


def run():
    migrate("0002")
    migrate("0003")
    create()
    update()
    read()
    report()
    nest()
    delete()
