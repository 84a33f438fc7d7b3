"""As the last migration leaves them. Balance, points and amount are encrypted."""

from django.db import models


class Customer(models.Model):
    name = models.CharField(max_length=40, unique=True)
    city = models.CharField(max_length=40, default="")
    balance = models.DecimalField(max_digits=12, decimal_places=2)
    points = models.PositiveIntegerField(null=True)


class Sale(models.Model):
    customer = models.ForeignKey(Customer, models.CASCADE, related_name="sales")
    day = models.DateField()
    amount = models.DecimalField(max_digits=12, decimal_places=2)
    quantity = models.IntegerField(default=1)
